// This runs before anything else is loaded, so it must import nothing, and use nothing that an old Node lacks.

/** Node 21 and the first releases of 22 are newer than 20.19 in number only: they lack `zlib.crc32`. */
export function isSupportedNode(version: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major > 22 || (major === 22 && minor >= 2) || (major === 20 && minor >= 19);
}

export function refuseOldNode(tool: string): void {
  const { node } = process.versions;
  if (isSupportedNode(node)) return;
  const advice = 'install a newer one, or put it first in PATH';
  process.stderr.write(`${tool}: needs Node 20.19, or 22.2 or newer, and this is ${node}; ${advice}\n`);
  process.exit(1);
}
