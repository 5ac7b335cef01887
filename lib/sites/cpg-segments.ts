// Regions from the spacing of sites.
import { TextBuffer } from '../formats/text/text-buffer.js';
import { InputError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, MINUS, PLUS } from '../table/batch.js';
import { metaValue, type Table } from '../table/header.js';

export interface Spacing {
  readonly maxSize: number;
  /** A region ends where one site is further than this from the next. */
  readonly splitGap: number;
  readonly minSites: number;
  /** Count each cytosine of a CpG as a site. */
  readonly stranded: boolean;
}

/** A BED of regions, each from its first site to the end of its last, with its number of sites. */
export async function* segmentSites(table: Table, spacing: Spacing, report: Reporter): AsyncGenerator<Uint8Array> {
  const { header } = table;
  if (header.rows !== 'sites') throw new InputError('the rows are regions, not sites; segment before bed-window');
  const hasPairs = metaValue(header, 'strands') !== 'merged' && (metaValue(header, 'context') ?? 'CG') === 'CG';
  const out = new TextBuffer().text('#chrom\tstart\tend\tsites\n');
  const segmenter = new Segmenter(spacing, out);
  const sites = new SiteFinder(hasPairs && !spacing.stranded, segmenter);
  for await (const batch of table.batches) {
    sites.add(batch);
    if (out.isFull) yield out.take();
  }
  sites.endContig();
  report.skip(`sites in regions of fewer than ${spacing.minSites}`, segmenter.dropped);
  yield out.take();
}

/** Turns rows into sites: a position counts once whatever its codes, and a CpG once whatever its strands. */
class SiteFinder {
  /** The last site, which the next base may yet join. Empty at the start of a contig. */
  private start = 0;
  private end = 0;
  private canPair = false;

  constructor(
    private readonly joinsPairs: boolean,
    private readonly segmenter: Segmenter,
  ) {}

  add({ chrom, length, start: starts, end: ends, strand }: Batch): void {
    const { segmenter, joinsPairs } = this;
    if (chrom !== segmenter.chrom) this.endContig();
    segmenter.chrom = chrom;
    let { start, end, canPair } = this;
    for (let row = 0; row < length; row++) {
      for (let position = Math.max(starts[row], end); position < ends[row]; position++) {
        if (canPair && position === end && strand[row] !== PLUS) {
          canPair = false;
        } else {
          if (end > start) segmenter.add(start, end);
          start = position;
          canPair = joinsPairs && strand[row] !== MINUS && ends[row] - starts[row] === 1;
        }
        end = position + 1;
      }
    }
    Object.assign(this, { start, end, canPair });
  }

  endContig(): void {
    if (this.end > this.start) this.segmenter.add(this.start, this.end);
    this.segmenter.endRegion();
    this.start = this.end = 0;
    this.canPair = false;
  }
}

class Segmenter {
  chrom = '';
  dropped = 0;
  private start = 0;
  private end = 0;
  private lastSite = 0;
  private sites = 0;

  constructor(
    private readonly spacing: Spacing,
    private readonly out: TextBuffer,
  ) {}

  add(start: number, end: number): void {
    if (start - this.lastSite > this.spacing.splitGap || end - this.start > this.spacing.maxSize) this.endRegion();
    if (this.sites++ === 0) this.start = start;
    this.lastSite = start;
    this.end = end;
  }

  endRegion(): void {
    const { chrom, start, end, sites } = this;
    if (sites < this.spacing.minSites) this.dropped += sites;
    else this.out.text(chrom).tab().number(start).tab().number(end).tab().number(sites).newline();
    this.sites = 0;
  }
}
