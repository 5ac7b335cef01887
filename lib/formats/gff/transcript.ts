import { MINUS, NO_STRAND } from '../../table/batch.js';
import type { Span } from '../../table/region.js';
import { SpanSet } from '../../table/span-set.js';
import type { GeneParts } from '../annotation/gene.js';

export type PartKind = 'exon' | 'coding' | 'utr5' | 'utr3' | 'utr';

/** The rows that share a parent. */
export class Transcript {
  /** Starts and ends in turn, as an annotation has millions. */
  private readonly transcribed: number[] = [];
  private readonly stated: Record<'utr5' | 'utr3', number[]> = { utr5: [], utr3: [] };
  private codingStart = Infinity;
  private codingEnd = -Infinity;

  get isCoding(): boolean {
    return this.codingStart < this.codingEnd;
  }

  add(kind: PartKind, start: number, end: number): void {
    const { transcribed } = this;
    const { length } = transcribed;
    // Every part is exonic, and some files have CDS and UTR rows but no exons.
    const isInLast = length > 0 && transcribed[length - 2] <= start && end <= transcribed[length - 1];
    if (!isInLast) transcribed.push(start, end);
    if (kind === 'utr5' || kind === 'utr3') this.stated[kind].push(start, end);
    if (kind !== 'coding') return;
    this.codingStart = Math.min(this.codingStart, start);
    this.codingEnd = Math.max(this.codingEnd, end);
  }

  exons(): Span[] {
    return spansOf(this.transcribed);
  }

  /** As stated, or else the exons' share on that side of the coding region, which includes the stop codon. */
  untranslated(side: 'utr5' | 'utr3', strand: number): Span[] {
    if (this.stated[side].length > 0 || !this.isCoding || strand === NO_STRAND) return spansOf(this.stated[side]);
    const isLeft = (side === 'utr5') !== (strand === MINUS);
    return this.exons().map(({ start, end }) =>
      isLeft ? { start, end: Math.min(end, this.codingStart) } : { start: Math.max(start, this.codingEnd), end },
    );
  }
}

function spansOf(edges: readonly number[]): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < edges.length; at += 2) spans.push({ start: edges[at], end: edges[at + 1] });
  return spans;
}

export function partsOf(transcripts: readonly Transcript[], strand: number): GeneParts {
  const union = (spansIn: (transcript: Transcript) => Span[]): Span[] => {
    const all: Span[] = [];
    for (const transcript of transcripts) for (const span of spansIn(transcript)) all.push(span);
    return new SpanSet(all).spans();
  };
  return {
    exons: union((transcript) => transcript.exons()),
    utr5: union((transcript) => transcript.untranslated('utr5', strand)),
    utr3: union((transcript) => transcript.untranslated('utr3', strand)),
  };
}
