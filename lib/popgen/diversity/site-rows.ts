// A row for each position that has a VCF record, and for each run of bases that a reference block stands for.
import type { SiteGenotypes } from '../../formats/vcf/genotypes.js';
import { NO_STRAND } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import type { Stretch } from '../../table/contigs.js';
import type { Layout, Study } from './columns.js';
import { RohCursor, type RohEdges } from './roh.js';
import { SiteCounter } from './site-counts.js';

type Block = { -readonly [Key in keyof SiteGenotypes]: SiteGenotypes[Key] } & { end: number };

/** Takes a stretch's records in order of position. */
export class SiteRows {
  readonly builder: BatchBuilder;
  readonly counter: SiteCounter;
  private readonly roh: RohCursor;
  /**
   * A stack of reference blocks. The first `open` of them may reach past `position`, and the last of those started
   * latest and ends first.
   */
  private readonly blocks: Block[] = [];
  private open = 0;
  private stretch: Stretch = { chrom: '', start: 0, end: 0 };
  /** Every record and block before this position has its rows. */
  private position = 0;
  private lastRow = 0;
  /** Whether a record has been counted in that row. */
  private isCounted = false;

  constructor(study: Study, layout: Layout, roh: RohEdges | undefined) {
    this.builder = new BatchBuilder(layout.columns.length);
    this.builder.names.idOf('.');
    this.counter = new SiteCounter(study, layout);
    this.roh = new RohCursor(roh, study.samples.length);
  }

  beginStretch(stretch: Stretch): void {
    this.stretch = stretch;
    this.position = stretch.start;
    this.roh.beginContig(stretch.chrom);
  }

  endStretch(): void {
    this.addBlockRows(this.stretch.end);
    this.open = 0;
  }

  /** Records that share a position are each a site, and are added up in one row. True for all but the first of them. */
  addRecord(start: number, genotypes: SiteGenotypes): boolean {
    this.claim(start);
    const isShared = this.isCounted;
    this.isCounted = true;
    this.counter.add(genotypes, this.roh.inside, this.builder.counts, this.lastRow);
    return isShared;
  }

  /** Gives a base a row of its own, so that neither a reference block nor the mask speaks for it. */
  claim(start: number): void {
    if (start < this.position) return;
    if (this.open > 0) this.addBlockRows(start);
    this.lastRow = this.builder.add(this.stretch.chrom, start, start + 1, 0, NO_STRAND);
    this.isCounted = false;
    this.position = start + 1;
    this.roh.moveTo(start);
  }

  /**
   * A reference block's genotypes apply to each of its bases that has no record of its own, and lies in no later block.
   */
  addBlock(start: number, end: number, { kinds, codes, alleleCount }: SiteGenotypes): void {
    const { blocks } = this;
    this.addBlockRows(start);
    while (this.open > 0 && blocks[this.open - 1].end <= end) this.open--;
    const block = (blocks[this.open++] ??= { kinds, codes: codes.slice(), alleleCount, end });
    block.kinds = kinds;
    block.codes.set(codes);
    block.alleleCount = alleleCount;
    block.end = end;
  }

  private addBlockRows(limit: number): void {
    const { builder, roh } = this;
    while (this.open > 0 && this.position < limit) {
      const { position } = this;
      const block = this.blocks[this.open - 1];
      if (block.end <= position) {
        this.open--;
        continue;
      }
      roh.moveTo(position);
      this.position = Math.min(limit, block.end, roh.nextEdge);
      const at = builder.add(this.stretch.chrom, position, this.position, 0, NO_STRAND);
      this.counter.add(block, roh.inside, builder.counts, at);
    }
    this.position = Math.max(this.position, limit);
  }
}
