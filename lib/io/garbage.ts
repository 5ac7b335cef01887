import type v8 from 'node:v8';
import { requirePackage } from './packages.js';

let isLimited = false;

/**
 * Call it once a tool is known to hold very many objects. V8 lets its heap grow to four times what is in use before it
 * collects, which then wastes hundreds of megabytes. Collecting sooner costs a little time.
 */
export function limitGarbage(): void {
  if (isLimited) return;
  isLimited = true;
  // Loading this module would slow the start of every tool.
  (requirePackage('node:v8') as typeof v8).setFlagsFromString('--heap-growing-percent=30');
}
