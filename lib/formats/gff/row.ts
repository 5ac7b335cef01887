// One row of a GFF3 or GTF, and what each source calls things.
import { NO_STRAND } from '../../table/batch.js';
import { type Gene, PROTEIN_CODING } from '../gene-tables/gene.js';
import type { LineReader } from '../text/line-reader.js';
import { Attribute, isGtfSyntax, percentDecode } from './attributes.js';
import type { PartKind } from './transcript.js';

export const GFF_FIELDS = 9;
export const TYPE_FIELD = 2;
const STRAND_FIELD = 6;
const ATTRIBUTES_FIELD = 8;
const QUESTION_MARK = 0x3f;

export type RowKind = 'gene' | 'transcript' | PartKind | 'other';

const PART_KINDS = new Map<string, PartKind>([
  ['exon', 'exon'], ['pseudogenic_exon', 'exon'], ['noncoding_exon', 'exon'],
  ['cds', 'coding'], ['stop_codon', 'coding'],
  ['five_prime_utr', 'utr5'], ['5utr', 'utr5'], ['three_prime_utr', 'utr3'], ['3utr', 'utr3'], ['utr', 'utr'],
]); // prettier-ignore

export function kindOfType(type: string): RowKind {
  if (/^(pseudo|.+_)?gene$/.test(type)) return 'gene';
  return /(RNA|transcript)$/.test(type) ? 'transcript' : (PART_KINDS.get(type.toLowerCase()) ?? 'other');
}

const attributes = (...keys: string[]): Attribute[] => keys.map((key) => new Attribute(key));

/** The current line of a reader, as a feature. */
export class Row {
  readonly id = new Attribute('ID');
  readonly parent = new Attribute('Parent');
  readonly geneId = new Attribute('gene_id');
  readonly transcriptId = new Attribute('transcript_id');
  private readonly biotypes = attributes('gene_type', 'gene_biotype', 'biotype', 'ebi_biotype');
  private readonly names = attributes('gene_name', 'Name', 'gene');
  private readonly geneNames = attributes('gene_name', 'gene');
  private readonly descriptions = attributes('description');
  private readonly geneKeys = attributes('geneID', 'gene_id', 'ID', 'locus_tag');
  private readonly products = attributes('product');

  constructor(private readonly lines: LineReader) {}

  /** The start is 0-based, unlike the file's. */
  get start(): number {
    return (this.lines.position(3) || this.lines.failField(3, 'a 1-based position')) - 1;
  }

  get end(): number {
    const end = this.lines.position(4);
    return end > this.start ? end : this.lines.fail(`the feature ends at ${end}, before its start`);
  }

  get strand(): number {
    return this.lines.soleByte(STRAND_FIELD) === QUESTION_MARK ? NO_STRAND : this.lines.strand(STRAND_FIELD);
  }

  get isGtf(): boolean {
    const { lines } = this;
    return isGtfSyntax(lines.bytes, lines.startOf(ATTRIBUTES_FIELD), lines.endOf(ATTRIBUTES_FIELD));
  }

  value(attribute: Attribute): string {
    const { lines } = this;
    return attribute.in(lines.bytes, lines.startOf(ATTRIBUTES_FIELD), lines.endOf(ATTRIBUTES_FIELD));
  }

  /** What this row says of its gene. */
  gene(chrom: string): Gene {
    const id = this.text([this.geneId]) || this.text([this.id]).replace(/^gene[:-]/, '') || this.bareId();
    // VEuPathDB states the biotype in the type, as in `protein_coding_gene`.
    const type = this.lines.text(TYPE_FIELD);
    const implied = /^(.+)_gene$/.exec(type)?.[1] ?? (type === 'pseudogene' ? type : '');
    return {
      chrom,
      start: this.start,
      end: this.end,
      strand: this.strand,
      id,
      name: this.text(this.names) || id,
      biotype: type === 'protein_coding_gene' ? implied : this.text(this.biotypes) || implied,
      description: this.text(this.descriptions),
    };
  }

  /** For a transcript or CDS with no parent: what it shares with the rest of its gene. Empty if it has no id at all. */
  get geneKey(): string {
    return this.text(this.geneKeys);
  }

  /** What a transcript or CDS says of a gene that has no row of its own. */
  impliedGene(chrom: string, key: string): Gene {
    const { start, end, strand } = this;
    const type = this.lines.text(TYPE_FIELD);
    const id = this.text([this.geneId]) || key.replace(/^gene[:-]/, '');
    // Unless the feature is the whole gene, its Name is its own.
    const name = this.text(key === this.text([this.id]) ? this.names : this.geneNames) || id;
    // A transcript of no stated kind is judged by having a CDS.
    const implied = /^(CDS|mRNA)$/i.test(type) ? PROTEIN_CODING : type.endsWith('RNA') ? type : '';
    const description = this.text([...this.descriptions, ...this.products]);
    return { chrom, start, end, strand, id, name, biotype: this.text(this.biotypes) || implied, description };
  }

  /** The first of these attributes that has a value. */
  private text(candidates: readonly Attribute[]): string {
    for (const attribute of candidates) {
      const value = this.value(attribute);
      if (value !== '') return value.includes('%') && !this.isGtf ? percentDecode(value) : value;
    }
    return '';
  }

  /** AUGUSTUS and BRAKER write nothing but the id on a gene's row. */
  private bareId(): string {
    const text = this.lines.text(ATTRIBUTES_FIELD);
    return /^\w[^\s=;]*$/.test(text) ? text : this.lines.fail('this gene has neither an ID nor a gene_id');
  }
}
