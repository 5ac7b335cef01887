// Preloaded into each Node process of a benchmark, to record its peak resident memory.
const { appendFileSync, readFileSync } = require('node:fs');
const { basename } = require('node:path');

// On Linux, maxRSS starts from that of the parent process, so the kernel's own high-water mark is used.
const peakKilobytes = () =>
  process.platform === 'linux'
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])
    : process.resourceUsage().maxRSS;

if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    const megabytes = Math.round((peakKilobytes() * 1024) / 1e6);
    appendFileSync(process.env.PEAKS_FILE, `${basename(process.argv[1] ?? 'node')}\t${megabytes}\n`);
  });
}
