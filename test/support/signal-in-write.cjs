// Preloaded into a tool: its first write to a file gets half done, and then $SIGNAL comes.
const fs = require('node:fs');

const { write } = fs;
fs.write = (fd, bytes, ...rest) => {
  if (!fs.fstatSync(fd).isFile()) return write(fd, bytes, ...rest);
  fs.writeSync(fd, bytes.subarray(0, bytes.length >> 1));
  process.kill(process.pid, process.env.SIGNAL);
  // As a write that is under way does, this keeps the process waiting.
  setTimeout(() => undefined, 60_000);
};
