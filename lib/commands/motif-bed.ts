import { command } from '../cli/command.js';
import { toggle } from '../cli/options.js';
import { outputOptions } from '../cli/shared-options.js';
import { openFasta } from '../formats/fasta/fasta.js';
import { writeRows } from '../formats/write-table.js';
import { parseAnyMotif } from '../motif/known-motifs.js';
import { motifBed } from '../motif/motif-bed.js';

export default command({
  summary: 'list the sites of a motif in a reference, on both strands',
  job: 'Motifs',
  operands: { usage: 'FASTA MOTIF OFFSET', least: 3, most: 3 },
  options: { mask: toggle({ short: 'k', help: 'match no base that is in lower case' }), ...outputOptions },
  async run({ options, inputs: [fasta, sequence, offset], output, report }) {
    const motif = parseAnyMotif(sequence, offset);
    await writeRows(motifBed(await openFasta(fasta, report), motif, options.mask), output);
  },
});
