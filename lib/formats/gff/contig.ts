// Links the rows of a GFF3 or GTF into genes, a contig at a time.
import type { Spool } from '../../io/spool.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { SpanSet } from '../../table/span-set.js';
import { type Gene, PROTEIN_CODING } from '../gene-tables/gene.js';
import { partsOf, Transcript } from './transcript.js';

/** A transcript's parent can be another transcript, but no source nests deeper than this. */
const MOST_LEVELS = 8;

/** With fewer transcripts than this, a contig is not worth moving out of memory. */
const LEAST_TO_SET_ASIDE = 1000;

type Links = [parents: [string, string][], transcripts: [string, number[]][]];

/** A gene as it is being read. */
export interface Locus {
  gene: Gene;
  /** False for a gene that is known only from the rows of its parts. */
  hasRow: boolean;
  /** In a GFF3, the key of such a gene. */
  readonly impliedAs?: string;
}

/** The features of one contig, by the ids that link them. Rows may come in any order, and X and Y may share ids. */
export class Contig {
  readonly loci = new Map<string, Locus>();
  readonly parents = new Map<string, string>();
  private readonly transcripts = new Map<string, Transcript>();
  private aside: { readonly spool: Spool; readonly offset: number; readonly size: number } | undefined;
  private wasSetAside = false;

  constructor(readonly name: string) {}

  /**
   * Moves the transcripts, which take most of the memory, to a spool until `takeBack`. It does so only once, since a
   * file that is not sorted keeps returning to the contig.
   */
  setAside(spool: Spool): void {
    const { parents, transcripts } = this;
    if (this.wasSetAside || transcripts.size < LEAST_TO_SET_ASIDE) return;
    const links: Links = [[...parents], [...transcripts].map(([id, transcript]) => [id, transcript.toNumbers()])];
    const bytes = Buffer.from(JSON.stringify(links));
    this.aside = { spool, offset: spool.append(bytes), size: bytes.length };
    this.wasSetAside = true;
    this.forgetLinks();
  }

  takeBack(): this {
    if (!this.aside) return this;
    const bytes = Buffer.allocUnsafe(this.aside.size);
    this.aside.spool.read(bytes, this.aside.offset);
    this.aside = undefined;
    const [parents, transcripts] = JSON.parse(bytes.toString()) as Links;
    for (const [id, parent] of parents) this.parents.set(id, parent);
    for (const [id, numbers] of transcripts) this.transcripts.set(id, Transcript.fromNumbers(numbers));
    return this;
  }

  private forgetLinks(): void {
    this.parents.clear();
    this.transcripts.clear();
  }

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

  /** Gives each gene what its transcripts say of it, and lets them go. Returns their number, and how many have no gene. */
  link(wantsParts: boolean): { transcripts: number; orphans: number } {
    const byLocus = new Map<Locus | undefined, Transcript[]>();
    for (const [id, transcript] of this.transcripts) {
      const locus = this.locusAbove(id);
      if (!byLocus.get(locus)?.push(transcript)) byLocus.set(locus, [transcript]);
    }
    for (const [locus, transcripts] of byLocus) {
      if (locus?.gene.biotype === '' && transcripts.some(({ isCoding }) => isCoding))
        locus.gene = { ...locus.gene, biotype: PROTEIN_CODING };
      if (locus && wantsParts) locus.gene = withParts(locus.gene, partsOf(transcripts, locus.gene.strand));
    }
    const counts = { transcripts: this.transcripts.size, orphans: byLocus.get(undefined)?.length ?? 0 };
    this.forgetLinks();
    this.loci.clear();
    return counts;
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

/** Spelt out, because an object that is spread and then added to takes twice the memory. */
function withParts({ chrom, start, end, strand, id, name, biotype, description }: Gene, parts: number[]): Gene {
  return { chrom, start, end, strand, id, name, biotype, description, parts };
}
