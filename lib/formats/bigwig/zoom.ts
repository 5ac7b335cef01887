// Summaries of the values in bins of one width, which a browser shows when zoomed out.
import { type BlockOptions, BlockSpool } from './blocks.js';

// About five CpGs of a mammal. A finer level would be larger than the data.
const FIRST_WIDTH = 640;
const WIDTH_STEP = 4;

export function defaultZooms(count: number): number[] {
  return Array.from({ length: count }, (_, level) => FIRST_WIDTH * WIDTH_STEP ** level);
}

/** Over bases, so a value counts once for each base that it covers. */
export class Summary {
  bases = 0;
  least = Infinity;
  most = -Infinity;
  sum = 0;
  squares = 0;

  add(value: number, bases: number): void {
    this.bases += bases;
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    this.sum += value * bases;
    this.squares += value * value * bases;
  }
}

export class ZoomLevel {
  readonly records: BlockSpool;
  private summary = new Summary();
  private contig = -1;
  private start = 0;
  private end = 0;
  private binEnd = 0;

  constructor(
    readonly width: number,
    options: BlockOptions,
  ) {
    this.records = new BlockSpool(options, 8);
  }

  add(contig: number, start: number, end: number, value: number): void {
    for (let from = start; from < end; from = this.end) {
      if (from >= this.binEnd || contig !== this.contig) {
        this.endBin();
        this.contig = contig;
        this.start = from;
        this.binEnd = from - (from % this.width) + this.width;
      }
      this.end = Math.min(end, this.binEnd);
      this.summary.add(value, this.end - from);
    }
  }

  finish(): Promise<void> {
    this.endBin();
    return this.records.finish();
  }

  private endBin(): void {
    const { records, contig, start, end } = this;
    const { bases, least, most, sum, squares } = this.summary;
    if (bases === 0) return;
    const at = records.add(contig, start, end);
    records.words.set([contig, start, end, bases], at);
    records.floats.set([least, most, sum, squares], at + 4);
    this.summary = new Summary();
  }
}
