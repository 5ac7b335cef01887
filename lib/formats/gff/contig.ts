// Links the rows of a GFF3 or GTF into genes, a contig at a time.
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { SpanSet } from '../../table/span-set.js';
import { type Gene, PROTEIN_CODING } from '../gene-tables/gene.js';
import { Transcript } from './transcript.js';

/** A transcript's parent can be another transcript, but no source nests deeper than this. */
const MOST_LEVELS = 8;

/** A gene as it is being read. */
export interface Locus {
  gene: Gene;
  /** False for a gene that is known only from the rows of its parts. */
  hasRow: boolean;
  /** In a GFF3, the key of such a gene. */
  readonly impliedAs?: string;
  readonly transcripts: Transcript[];
}

/** The features of one contig, by the ids that link them. Rows may come in any order, and X and Y may share ids. */
export class Contig {
  readonly loci = new Map<string, Locus>();
  readonly parents = new Map<string, string>();
  private readonly transcripts = new Map<string, Transcript>();

  constructor(readonly name: string) {}

  transcript(id: string): Transcript {
    let transcript = this.transcripts.get(id);
    if (!transcript) this.transcripts.set(id, (transcript = new Transcript()));
    return transcript;
  }

  /**
   * Removes the genes that seemed to lack a row, but are a part of another: its transcript, or a feature that lies within
   * it and does not name it as its parent. Returns them.
   */
  dropFalseGenes(): Locus[] {
    const all = [...this.loci.values()];
    const implied = all.filter(({ hasRow, impliedAs }) => !hasRow && impliedAs !== undefined);
    if (implied.length === 0) return [];
    const covered = [PLUS, MINUS, NO_STRAND].map(
      (strand) => new SpanSet(all.flatMap(({ gene, hasRow }) => (hasRow && gene.strand === strand ? [gene] : []))),
    );
    return implied.filter(({ gene: { start, end, strand }, impliedAs: key = '' }) => {
      const genes = covered[strand];
      const at = genes.firstEndingAfter(start);
      const isFalse = (this.parents.get(key) ?? key) !== key || (genes.starts[at] <= start && end <= genes.ends[at]);
      return isFalse && this.loci.delete(key);
    });
  }

  /** Gives each gene its transcripts. Returns how many belong to no gene. */
  link(): number {
    let orphans = 0;
    for (const [id, transcript] of this.transcripts) {
      const locus = this.locusAbove(id);
      if (locus) locus.transcripts.push(transcript);
      else orphans++;
    }
    for (const locus of this.loci.values()) {
      if (locus.gene.biotype === '' && locus.transcripts.some(({ isCoding }) => isCoding))
        locus.gene = { ...locus.gene, biotype: PROTEIN_CODING };
    }
    return orphans;
  }

  private locusAbove(child: string): Locus | undefined {
    let id: string | undefined = child;
    for (let level = 0; level < MOST_LEVELS && id !== undefined; level++, id = this.parents.get(id)) {
      const locus = this.loci.get(id);
      if (locus) return locus;
    }
    return undefined;
  }
}
