// How damaged Arrow data is refused.
import { InputError } from '../../io/errors.js';
import { MAX_RECORD_BYTES } from '../../table/limits.js';

export function damagedArrow(file: string): InputError {
  return new InputError('its Arrow data is damaged; make it again', { file });
}

/** Runs `decode`, whose `RangeError` means damage. */
export function decoding<T>(file: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw error instanceof RangeError ? damagedArrow(file) : error;
  }
}

export function checkBatchSize(length: number, file: string): void {
  if (length <= MAX_RECORD_BYTES) return;
  const limit = `${MAX_RECORD_BYTES / 2 ** 20} MiB`;
  throw new InputError(`is damaged, or has an Arrow batch past the limit of ${limit}; write smaller batches`, { file });
}

export function joinedFiles(file: string): InputError {
  const problem = 'is damaged, or is Arrow files joined with cat, which only streams can be';
  return new InputError(`${problem}; give each file as an operand`, { file });
}
