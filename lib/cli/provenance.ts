import os from 'node:os';
import { displayName, fileSize } from '../io/read/raw-input.js';
import { writeText } from '../io/write/output.js';
import { finishedOutputs } from '../io/write/staging.js';
import { version } from './version.js';

function userName(): string | null {
  try {
    return os.userInfo().username;
  } catch {
    // Containers often run as a user that has no name.
    return null;
  }
}

export interface Run {
  readonly command: string;
  readonly inputs: readonly string[];
  readonly wroteStdout: boolean;
}

export function writeProvenance(path: string, { command, inputs, wroteStdout }: Run): Promise<void> {
  const describe = (file: string): object => ({ path: displayName(file), bytes: fileSize(file) ?? null });
  const record = {
    command,
    version: version(),
    time: new Date(performance.timeOrigin).toISOString(),
    seconds: Math.round(performance.now()) / 1000,
    user: userName(),
    folder: process.cwd(),
    system: { host: os.hostname(), os: `${os.type()} ${os.release()}`, arch: os.arch(), node: process.version },
    inputs: inputs.map(describe),
    outputs: [...(wroteStdout ? [{ path: 'stdout', bytes: null }] : []), ...finishedOutputs().map(describe)],
  };
  return writeText(`${JSON.stringify(record, null, 2)}\n`, path);
}
