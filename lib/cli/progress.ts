import fs from 'node:fs';
import { totalBytesRead } from '../io/read/meter.js';
import { fileSize } from '../io/read/raw-input.js';
import type { TerminalReporter } from './terminal-reporter.js';

const QUIET_MS = 2000;
const TICK_MS = 250;

/**
 * Shows how much of the operands has been read, once the work has proved long. Only a tool that reads files knows its
 * total, so a pipeline has one bar. Returns the function that removes it.
 */
export function showProgress(tool: string, operands: readonly string[], reporter: TerminalReporter): () => void {
  if (!fs.fstatSync(2).isCharacterDevice() || !process.stderr.isTTY) return () => undefined;

  let isOver = false;
  let stopBar = (): void => undefined;
  const startBar = async (): Promise<void> => {
    const total = operands.reduce((sum, path) => sum + (fileSize(path) ?? 0), 0);
    if (total === 0) return;
    const { SingleBar } = await import('cli-progress');
    if (isOver) return;
    const format = `${tool}: reading [{bar}] {percentage}%`;
    // With linewrap on, the bar changes no terminal setting that a killed process could leave behind.
    const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true, stream: process.stderr });
    const done = (): number => Math.min(total, totalBytesRead());
    bar.start(total, done());
    const ticker = setInterval(() => {
      bar.update(done());
    }, TICK_MS);
    reporter.beforeLine = () => process.stderr.write('\r\x1b[K');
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
