// Tells an input that ended from one that was cut off.
import type { Chunks } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import type { Input } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { NEWLINE, RETURN, TAB } from './bytes.js';

export const CUT_OFF = 'the last line is cut off (it has no newline); check that the command that wrote it finished';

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

/** Less than a pipe holds, and more than people type. */
const LEAST_FROM_A_PROGRAM = 1 << 15;

/** The input's chunks. Many rows from a pipe must end with a newline, as their writer may have been killed. */
export function unlessWriterDied(input: Input): Chunks {
  const { isPlainPipe, head, name } = input;
  if (!isPlainPipe || head.length < LEAST_FROM_A_PROGRAM || !head.includes(TAB)) return input.chunks;
  async function* checked(): Chunks {
    const watched = watchEnding(input);
    yield* watched.chunks;
    if (watched.endsInMidLine()) throw new InputError(CUT_OFF, { file: name });
  }
  return checked();
}

/** Files that programs write end in a newline, unless they were cut or edited. */
export function warnIfCutOff(input: Pick<WatchedInput, 'name' | 'endsInMidLine'>, report: Reporter): void {
  if (input.endsInMidLine()) report.warn(`${input.name}: its last line has no newline, so it may be cut off`);
}
