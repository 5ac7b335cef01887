import fs from 'node:fs';

/** Node makes a pipe non-blocking once its stream is touched, so the stream is asked only about a device. */
export function isTerminal(fd: 1 | 2): boolean {
  return fs.fstatSync(fd).isCharacterDevice() && (fd === 1 ? process.stdout : process.stderr).isTTY;
}
