import { InputError } from '../../io/errors.js';
import { closeInput, openInput } from '../../io/read/input.js';
import { Rewindable } from '../../io/read/rewindable.js';
import { BAM_MAGIC } from '../bam/header.js';
import { openBam } from '../bam/source.js';
import { openCram } from '../cram/source.js';
import { openSam } from '../sam/source.js';
import type { Alignments, OpenOptions } from './source.js';

/** Opens BAM, SAM or CRAM, from a file or a pipe. */
export async function openAlignments(path: string, options: OpenOptions): Promise<Alignments> {
  const raw = new Rewindable(path);
  const input = await openInput(path, { bytes: raw.read(true), inflateHere: true });
  if (input.head.length === 0)
    throw new InputError('is empty, where BAM, SAM or CRAM is expected', { file: input.name });
  const magic = input.head.toString('latin1', 0, 4);
  if (magic === BAM_MAGIC) return openBam(input, raw, options);
  if (magic !== 'CRAM' || input.head[4] > 4) return openSam(input, raw);
  await closeInput(input);
  return openCram(input.name, raw, options);
}
