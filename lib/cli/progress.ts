import { totalBytesRead } from '../io/read/meter.js';
import { fileSize } from '../io/read/raw-input.js';
import { isTerminal } from '../io/terminal.js';
import type { Progress, TerminalReporter } from './terminal-reporter.js';

const QUIET_MS = 2000;
const TICK_MS = 250;

/**
 * Once the work has proved long, shows how much of the operands has been read, and then any progress that the tool
 * reports. Only a tool that reads files knows its total, and the later ones report only after their input has ended. So
 * a pipeline has one bar at a time. Returns the function that removes it.
 */
export function showProgress(tool: string, operands: readonly string[], reporter: TerminalReporter): () => void {
  if (!isTerminal(2)) return () => undefined;

  let isOver = false;
  let stopBar = (): void => undefined;
  const startBar = async (): Promise<void> => {
    const { SingleBar } = await import('cli-progress');
    if (isOver) return;
    const bytes = operands.reduce((sum, path) => sum + (fileSize(path) ?? 0), 0);
    const reading = (): Progress | undefined =>
      bytes > 0 ? { work: 'reading', share: Math.min(1, totalBytesRead() / bytes) } : undefined;
    const format = `${tool}: {work} [{bar}] {percentage}%`;
    // With linewrap on, the bar changes no terminal setting that a killed process could leave behind.
    const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true, stream: process.stderr });
    const ticker = setInterval(() => {
      const progress = reporter.latestProgress ?? reading();
      if (!progress) return;
      const { work, share } = progress;
      if (bar.isActive) bar.update(share, { work });
      else bar.start(1, share, { work });
      reporter.beforeLine = () => process.stderr.write('\r\x1b[K');
    }, TICK_MS).unref();
    stopBar = () => {
      clearInterval(ticker);
      bar.stop();
    };
  };
  setTimeout(() => void startBar(), QUIET_MS).unref();
  return () => {
    isOver = true;
    stopBar();
  };
}
