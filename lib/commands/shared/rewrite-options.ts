// What modbam-adjust and modbam-call share.
import { toggle, type Values } from '../../cli/options.js';
import { outputOption } from '../../cli/shared-options.js';
import { UsageError } from '../../io/errors.js';
import type { Motif } from '../../motif/reference-motif.js';
import {
  edgeOptions,
  motifOptions,
  motifsOf,
  outputSamOption,
  readsOptions,
  sampleRegionOptions,
} from './modbam-options.js';

export const rewriteOptions = {
  ...sampleRegionOptions,
  ...edgeOptions,
  motif: { ...motifOptions.motif, help: 'keep only the calls at this offset in this IUPAC motif of the read' },
  cpg: motifOptions.cpg,
  discardMotifs: toggle({ help: 'drop those calls, and keep the others' }),
  ff: toggle({ help: 'fail at the first record whose tags are missing or invalid' }),
  outputSam: outputSamOption,
  output: outputOption(),
  ...readsOptions,
};

export function readMotifsOf(options: Values<typeof rewriteOptions>): { motifs: Motif[]; discardMotifs: boolean } {
  const motifs = motifsOf(options);
  if (options.discardMotifs && motifs.length === 0) throw new UsageError('--discard-motifs needs --motif or --cpg');
  return { motifs, discardMotifs: options.discardMotifs };
}
