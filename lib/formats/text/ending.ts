import type { Chunks } from '../../io/chunks.js';
import type { Input } from '../../io/input.js';
import type { Reporter } from '../../io/reporter.js';
import { NEWLINE, RETURN } from './bytes.js';

/** An input that knows, once it has been read, whether its last line lacked a line end. */
export interface WatchedInput extends Input {
  endsInMidLine(): boolean;
}

export function watchEnding(input: Input): WatchedInput {
  let last = NEWLINE;
  async function* chunks(): Chunks {
    for await (const chunk of input.chunks) {
      // In UTF-16, a zero may follow.
      last = chunk.findLast((byte) => byte !== 0) ?? last;
      yield chunk;
    }
  }
  return { ...input, chunks: chunks(), endsInMidLine: () => last !== NEWLINE && last !== RETURN };
}

/** For files that programs write, which end in a newline unless they were cut or edited. */
export function warnIfCutOff(input: WatchedInput, report: Reporter): void {
  if (input.endsInMidLine()) report.warn(`${input.name}: its last line has no newline, so it may be cut off`);
}
