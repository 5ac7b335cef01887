import { MINUS, NO_STRAND } from '../../table/batch.js';
import type { Span } from '../../table/region.js';
import { SpanSet } from '../../table/span-set.js';
import { packParts } from '../gene-tables/gene.js';

export type PartKind = 'exon' | 'coding' | 'utr5' | 'utr3' | 'utr';

const ROW_KINDS: readonly PartKind[] = ['exon', 'utr5', 'utr3'];

/** The rows that share a parent. */
export class Transcript {
  /** Each row's place in `ROW_KINDS`, start and end, in turn: an annotation has millions. */
  private rows: number[] = [];
  private codingStart = 0;
  private codingEnd = 0;
  private isCompact = false;

  static fromNumbers([codingStart, codingEnd, ...rows]: readonly number[]): Transcript {
    return Object.assign(new Transcript(), { codingStart, codingEnd, rows });
  }

  toNumbers(): number[] {
    return [this.codingStart, this.codingEnd].concat(this.rows);
  }

  get isCoding(): boolean {
    return this.codingStart < this.codingEnd;
  }

  /** Every part counts as exonic, since some files have CDS and UTR rows but no exons. */
  add(kind: PartKind, start: number, end: number): void {
    const { rows } = this;
    const { length } = rows;
    const isInLast = length > 0 && rows[length - 2] <= start && end <= rows[length - 1];
    if (kind === 'utr5' || kind === 'utr3') rows.push(ROW_KINDS.indexOf(kind), start, end);
    else if (!isInLast) rows.push(0, start, end);
    if (kind !== 'coding') return;
    this.codingStart = this.isCoding ? Math.min(this.codingStart, start) : start;
    this.codingEnd = Math.max(this.codingEnd, end);
  }

  /** Gives back the room that its list has spare. Only once, as a file sorted by position keeps returning to it. */
  compact(): void {
    if (!this.isCompact) this.rows = this.rows.slice();
    this.isCompact = true;
  }

  /** The spans of one kind of part, or of all kinds. */
  spans(kind?: PartKind): Span[] {
    const { rows } = this;
    const spans: Span[] = [];
    for (let at = 0; at < rows.length; at += 3)
      if (!kind || ROW_KINDS[rows[at]] === kind) spans.push({ start: rows[at + 1], end: rows[at + 2] });
    return spans;
  }

  /** The UTR as stated, or else the exons' share on that side of the coding region, which includes the stop codon. */
  untranslated(side: 'utr5' | 'utr3', strand: number): Span[] {
    const stated = this.spans(side);
    if (stated.length > 0 || !this.isCoding || strand === NO_STRAND) return stated;
    const isLeft = (side === 'utr5') !== (strand === MINUS);
    return this.spans().map(({ start, end }) =>
      isLeft ? { start, end: Math.min(end, this.codingStart) } : { start: Math.max(start, this.codingEnd), end },
    );
  }
}

export function partsOf(transcripts: readonly Transcript[], strand: number): number[] {
  const union = (spansIn: (transcript: Transcript) => Span[]): Span[] => {
    const all: Span[] = [];
    for (const transcript of transcripts) for (const span of spansIn(transcript)) all.push(span);
    return new SpanSet(all).spans();
  };
  return packParts({
    exons: union((transcript) => transcript.spans()),
    utr5: union((transcript) => transcript.untranslated('utr5', strand)),
    utr3: union((transcript) => transcript.untranslated('utr3', strand)),
  });
}
