import type { Spool } from '../../io/spool.js';
import { PROTEIN_CODING } from '../gene-tables/gene.js';
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';
import { percentDecode } from './attributes.js';
import { Contig, type Locus } from './contig.js';
import { GFF_FIELDS, kindOfType, Row, type RowKind, TYPE_FIELD } from './row.js';
import type { Transcript } from './transcript.js';

/** Gathers the rows of a GFF3 or GTF into genes. */
export class GffParser {
  readonly contigs = new Map<string, Contig>();
  /** The genes, in order of first appearance. */
  readonly loci: Locus[] = [];
  private readonly row: Row;
  private readonly kinds = new FieldCache(kindOfType);
  private readonly contigOf = new FieldCache((name) => this.contigNamed(name));
  private current: Contig | undefined;
  /** A gene that states no biotype is judged by having a CDS, so its parts are needed even if nobody asked. */
  private statesBiotypes: boolean | undefined;
  /** What the row before belonged to, as the next most often does too. */
  private last: { contig: Contig; parent: string; transcripts: Transcript[] } | undefined;
  private lastOfGtf: { locus: Locus; id: string; transcriptId?: string; transcript?: Transcript } | undefined;

  constructor(
    private readonly lines: LineReader,
    private readonly wantsParts: boolean,
    /** Takes the transcripts of the contigs that the file has left. */
    private readonly spool: Spool,
  ) {
    this.row = new Row(lines);
  }

  /** Reads the lines that are ready. False once the features have ended. */
  parseBlock(): boolean {
    const { lines, row } = this;
    while (lines.next()) {
      if (lines.isComment || lines.count !== GFF_FIELDS) {
        if (/^(##FASTA|>)/.test(lines.lineText())) return false;
        if (isRemark(lines)) continue;
      }
      const kind = this.kinds.get(lines, TYPE_FIELD);
      if (kind === 'gene') this.addGene();
      else if (row.isGtf) this.addGtfRow(kind);
      else this.addGff3Row(kind);
    }
    return true;
  }

  private addGene(): void {
    const { row } = this;
    const contig = this.contigOfRow();
    const gene = row.gene(contig.name);
    this.statesBiotypes = gene.biotype !== '' && (this.statesBiotypes ?? true);
    const key = row.isGtf ? gtfKey(gene.id, gene.strand) : row.value(row.id) || gene.id;
    const locus = contig.loci.get(key);
    if (locus && !locus.hasRow) Object.assign(locus, { gene, hasRow: true });
    // A gene in pieces, as across the origin of a circle, has a row for each.
    else if (locus) this.loci.push({ gene, hasRow: true });
    else this.addLocus(contig, key, { gene, hasRow: true });
  }

  private addGff3Row(kind: Exclude<RowKind, 'gene'>): void {
    const { row } = this;
    const needsLinks = (): boolean => this.wantsParts || !this.statesBiotypes;
    const mayBeGene = kind === 'transcript' || kind === 'coding';
    if (!mayBeGene && !needsLinks()) return;
    const contig = this.contigOfRow();
    let parent = row.value(row.parent);
    const lacksGene = parent === '' || (kind === 'transcript' && !contig.loci.get(parent)?.hasRow);
    if (mayBeGene && lacksGene) parent = this.implyGene(contig, parent.split(',', 1)[0] || row.geneKey);
    if (parent === '' || !needsLinks()) return;
    if (kind === 'transcript' || kind === 'other') {
      contig.parents.set(row.value(row.id), parent.split(',', 1)[0]);
      return;
    }
    if (this.last?.parent !== parent || this.last.contig !== contig) {
      for (const transcript of this.last?.transcripts ?? []) transcript.compact();
      this.last = { contig, parent, transcripts: parent.split(',').map((id) => contig.transcript(id)) };
    }
    for (const transcript of this.last.transcripts) transcript.add(kind, row.start, row.end);
  }

  /** Prokka writes no gene rows, and gffread starts at the transcripts. Returns the gene's key. */
  private implyGene(contig: Contig, key: string): string {
    const { row } = this;
    if (key === '') return key;
    const locus = contig.loci.get(key);
    const gene = row.impliedGene(contig.name, key);
    if (gene.biotype === '') this.statesBiotypes = false;
    if (!locus) this.addLocus(contig, key, { gene, hasRow: false, impliedAs: key });
    else if (!locus.hasRow) {
      widen(locus, row);
      if (gene.biotype === PROTEIN_CODING) locus.gene = { ...locus.gene, biotype: PROTEIN_CODING };
    }
    return key;
  }

  private addGtfRow(kind: Exclude<RowKind, 'gene'>): void {
    const { row } = this;
    const id = row.value(row.geneId);
    if (id === '') return;
    const contig = this.contigOfRow();
    const { strand } = row;
    let last = this.lastOfGtf;
    if (last?.id !== id || last.locus.gene.chrom !== contig.name || last.locus.gene.strand !== strand) {
      const key = gtfKey(id, strand);
      const locus = contig.loci.get(key) ?? this.addLocus(contig, key, { gene: row.gene(contig.name), hasRow: false });
      last?.transcript?.compact();
      last = this.lastOfGtf = { locus, id };
    }
    const { locus } = last;
    if (!locus.hasRow) widen(locus, row);
    if (kind === 'transcript' || kind === 'other' || (!this.wantsParts && locus.gene.biotype !== '')) return;

    const transcriptId = row.value(row.transcriptId);
    if (!last.transcript || last.transcriptId !== transcriptId) {
      const key = gtfKey(id, strand);
      contig.parents.set(`${key}\t${transcriptId}`, key);
      last.transcript?.compact();
      last.transcriptId = transcriptId;
      last.transcript = contig.transcript(`${key}\t${transcriptId}`);
    }
    last.transcript.add(kind, row.start, row.end);
  }

  private contigOfRow(): Contig {
    const contig = this.contigOf.get(this.lines, 0);
    if (contig === this.current) return contig;
    this.current?.setAside(this.spool);
    this.last = this.lastOfGtf = undefined;
    return (this.current = contig.takeBack());
  }

  private addLocus(contig: Contig, key: string, locus: Locus): Locus {
    contig.loci.set(key, locus);
    this.loci.push(locus);
    return locus;
  }

  private contigNamed(name: string): Contig {
    const contig = this.contigs.get(name) ?? new Contig(percentDecode(name));
    this.contigs.set(name, contig);
    return contig;
  }
}

function widen(locus: Locus, { start, end }: Row): void {
  const { gene } = locus;
  if (start < gene.start || end > gene.end)
    locus.gene = { ...gene, start: Math.min(gene.start, start), end: Math.max(gene.end, end) };
}

/** UCSC gives one gene_id to copies on both strands. */
const gtfKey = (id: string, strand: number): string => `${id}\t${strand}`;

/** False for a row with tabs or a comment after its attributes, which is still a feature. */
function isRemark(lines: LineReader): boolean {
  if (lines.isComment || /^(track|browser) /.test(lines.lineText())) return true;
  const hasHarmlessTail = lines.count > GFF_FIELDS && /^(#|\s*$)/.test(lines.texts().slice(GFF_FIELDS).join(''));
  if (!hasHarmlessTail) lines.expectFields(GFF_FIELDS, 'GFF3 or GTF, separated by tabs,');
  return false;
}
