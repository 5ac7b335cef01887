// Simulated genes, written in the GFF3 dialect of GENCODE.
import { Random } from './random.js';

const numbered = (prefix, number) => `${prefix}${String(number).padStart(11, '0')}`;

export const geneIdOf = (number) => numbered('ENSG', 90_000_000_000 + number);

/** Evenly spread exons, of which the first and last reach the gene's ends. Later transcripts skip one. */
function exonsOf({ start, end }, count, skipped, random) {
  const step = Math.floor((end - start) / count);
  const exons = Array.from({ length: count }, (_, index) => {
    const length = random.integer(Math.min(90, step >> 1), Math.min(400, step - 1));
    return index === count - 1 ? [end - length, end] : [start + index * step, start + index * step + length];
  });
  return exons.filter((_, index) => index !== skipped || index === 0 || index === count - 1);
}

/** `[type, start, end]` for a transcript's exons and, if it is coding, their CDS and UTRs. */
function* partsOf(exons, { strand, biotype }) {
  const middleOf = ([start, end]) => (start + end) >> 1;
  const coding = [middleOf(exons[0]), middleOf(exons.at(-1))];
  const [left, right] = strand === '+' ? ['five', 'three'] : ['three', 'five'];
  for (const [start, end] of strand === '+' ? exons : exons.toReversed()) {
    yield ['exon', start, end];
    if (biotype !== 'protein_coding') continue;
    yield ['CDS', Math.max(start, coding[0]), Math.min(end, coding[1])];
    if (start < coding[0]) yield [`${left}_prime_UTR`, start, coding[0]];
    if (end > coding[1]) yield [`${right}_prime_UTR`, coding[1], end];
  }
}

/** The lines of a file of genes, each `{ number, chrom, start, end, strand, biotype, transcripts, exons }`. */
export function* gff3Lines(genes) {
  yield '##gff-version 3\n#description: simulated genes';
  for (const gene of genes) {
    const { number, chrom, strand, biotype } = gene;
    const line = (type, start, end, attributes) =>
      `${chrom}\tsimulated\t${type}\t${start + 1}\t${end}\t.\t${strand}\t${type === 'CDS' ? 0 : '.'}\t${attributes}`;
    const id = `${geneIdOf(number)}.${1 + (number % 9)}`;
    const names = `gene_type=${biotype};gene_name=SIM${number}`;
    const tail = `level=2;hgnc_id=HGNC:${number};havana_gene=${numbered('OTTHUMG', number)}.2`;
    yield line('gene', gene.start, gene.end, `ID=${id};gene_id=${id};${names};${tail}`);

    for (let isoform = 0; isoform < gene.transcripts; isoform++) {
      const serial = 90_000_000_000 + 100 * number + isoform;
      const transcript = `${numbered('ENST', serial)}.1`;
      const shared = `gene_id=${id};transcript_id=${transcript};${names};transcript_type=${biotype};transcript_name=SIM${number}-${201 + isoform}`;
      const tags = `protein_id=${numbered('ENSP', serial)}.1;transcript_support_level=1;tag=basic,Ensembl_canonical;${tail}`;
      yield line('transcript', gene.start, gene.end, `ID=${transcript};Parent=${id};${shared};${tags}`);
      let rank = 0;
      for (const [type, start, end] of partsOf(exonsOf(gene, gene.exons, isoform, new Random(id)), gene)) {
        if (type === 'exon') rank++;
        const exon = `exon_number=${rank};exon_id=${numbered('ENSE', serial + rank)}.1`;
        yield line(type, start, end, `ID=${type}:${transcript}:${rank};Parent=${transcript};${shared};${exon};${tags}`);
      }
    }
  }
}
