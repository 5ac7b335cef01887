// Text is read from top to bottom, and inputs may list their contigs in different orders, so their depths are spooled.
import type { Spool } from '../../io/spool.js';
import type { DepthReader } from './track.js';

/** Where some runs lie in a spool: the end of each, then its depth. The first starts where the page before ended. */
export interface Page {
  readonly offset: number;
  readonly count: number;
  /** Depths take 16 bits if all fit, else 64. */
  readonly isNarrow: boolean;
}

/** One sample's pages, by contig. */
export type Pages = Map<string, Page[]>;

const RUNS_IN_MEMORY = 1 << 20;
const MOST_PAGE_RUNS = 1 << 13;

/** Takes one sample's spans in order of start. A later span is painted over the earlier ones, and gaps have depth 0. */
export class RunPainter {
  readonly pages: Pages = new Map();
  private contigPages: Page[] = [];
  private readonly ends: Uint32Array;
  private readonly depths: Float64Array;
  private count = 0;
  private position = 0;
  /** Spans that reach past `position`, as pairs of end and depth. The last is on top, and ends first. */
  private readonly open: number[] = [];

  constructor(
    private readonly spool: Spool,
    sampleCount: number,
  ) {
    this.ends = new Uint32Array(Math.min(MOST_PAGE_RUNS, Math.ceil(RUNS_IN_MEMORY / sampleCount)));
    this.depths = new Float64Array(this.ends.length);
  }

  beginContig(chrom: string): void {
    this.finish();
    this.position = 0;
    this.pages.set(chrom, (this.contigPages = []));
  }

  paint(start: number, end: number, depth: number): void {
    const { open } = this;
    this.settleTo(start);
    while (open.length > 0 && open[open.length - 2] <= end) open.length -= 2;
    open.push(end, depth);
  }

  /** As `paint`, for a span that no other overlaps. */
  append(start: number, end: number, depth: number): void {
    this.extend(start, 0);
    this.extend(end, depth);
  }

  finish(): void {
    if (this.open.length > 0) this.settleTo(this.open[0]);
    this.writePage();
  }

  private settleTo(position: number): void {
    const { open } = this;
    while (open.length > 0 && open[open.length - 2] <= position) {
      const depth = open.pop() ?? 0;
      this.extend(open.pop() ?? 0, depth);
    }
    this.extend(position, open.length > 0 ? open[open.length - 1] : 0);
  }

  private extend(end: number, depth: number): void {
    if (end <= this.position) return;
    this.position = end;
    if (this.count === 0 || this.depths[this.count - 1] !== depth) {
      if (this.count === this.ends.length) this.writePage();
      this.depths[this.count++] = depth;
    }
    this.ends[this.count - 1] = end;
  }

  private writePage(): void {
    const { count, spool } = this;
    if (count === 0) return;
    const depths = this.depths.subarray(0, count);
    const narrowed = new Uint16Array(depths);
    let same = 0;
    while (same < count && narrowed[same] === depths[same]) same++;
    const isNarrow = same === count;
    this.contigPages.push({ offset: spool.append(this.ends.subarray(0, count)), count, isNarrow });
    spool.append(isNarrow ? narrowed : depths);
    this.count = 0;
  }
}

interface Runs {
  readonly ends: Uint32Array;
  readonly depths: Uint16Array | Float64Array;
}

function readPage(spool: Spool, { offset, count, isNarrow }: Page): Runs {
  const ends = new Uint32Array(count);
  const depths = isNarrow ? new Uint16Array(count) : new Float64Array(count);
  spool.read(ends, offset);
  spool.read(depths, offset + ends.byteLength);
  return { ends, depths };
}

export function readRuns(spool: Spool, pages: readonly Page[]): DepthReader {
  let runs: Runs = { ends: new Uint32Array(0), depths: new Uint16Array(0) };
  let nextPage = 0;
  let nextRun = 0;
  return (start, target) => {
    let base = 0;
    for (;;) {
      const { ends, depths } = runs;
      for (let run = nextRun; run < ends.length; run++) {
        const stop = Math.min(ends[run] - start, target.length);
        for (const depth = depths[run]; base < stop; base++) target[base] = depth;
        if (base < target.length) continue;
        nextRun = run;
        return;
      }
      nextRun = ends.length;
      if (nextPage === pages.length) break;
      runs = readPage(spool, pages[nextPage++]);
      nextRun = 0;
    }
    target.fill(0, base);
  };
}

/** The depths of a text file, in a form that can pass between threads. */
export interface SpooledDepths {
  readonly samples: readonly string[];
  /** What the file calls its samples, which a single one is not named after. */
  readonly statedSamples?: readonly string[];
  readonly pages: readonly Pages[];
  readonly lengths: ReadonlyMap<string, number>;
  readonly statesLengths: boolean;
}

/** Completes the painters of a file's samples. */
export function pagesOf(painters: readonly RunPainter[]): Pages[] {
  for (const painter of painters) painter.finish();
  return painters.map(({ pages }) => pages);
}
