// Contigs lie end to end, so their rows are found by bisection, without reading most of the contig array.
import type { ZarrArray } from '../../formats/zarr/array.js';
import { asJson } from '../../formats/zarr/json.js';
import { stringsOf } from '../../formats/zarr/rows.js';
import { quote } from '../../io/errors.js';

/** Rows `from` to `to` of the store. */
export interface ContigRows {
  readonly chrom: string;
  readonly from: number;
  readonly to: number;
}

export class ContigIndex {
  private readonly chunks = new Map<number, readonly ContigRows[]>();

  /** `hints` is the root attribute `slices`, which is believed only where the array agrees. */
  constructor(
    private readonly array: ZarrArray,
    private readonly hints: unknown,
  ) {}

  /** All contigs, in the store's order. */
  async all(): Promise<ContigRows[]> {
    const chunkCount = Math.ceil(this.array.shape[0] / this.array.chunkShape[0]);
    if (chunkCount > 0) await this.readBoundaries(0, chunkCount - 1);
    const contigs = new Map<string, ContigRows>();
    let last: string | undefined;
    for (const { chrom, from, to } of [...this.chunks].sort(([a], [b]) => a - b).flatMap(([, runs]) => runs)) {
      if (chrom !== last && contigs.has(chrom))
        this.array.fail(`has ${quote(chrom)} in two places; sort the store by contig`);
      contigs.set(chrom, { chrom, from: contigs.get(chrom)?.from ?? from, to });
      last = chrom;
    }
    return [...contigs.values()];
  }

  /** The first of `names` that is a contig. */
  async find(names: readonly string[]): Promise<ContigRows | undefined> {
    for (const chrom of names) {
      const hinted = await this.hinted(chrom);
      if (hinted) return hinted;
    }
    const all = await this.all();
    return names.flatMap((name) => all.filter(({ chrom }) => chrom === name)).at(0);
  }

  private async hinted(chrom: string): Promise<ContigRows | undefined> {
    const hint = asJson(this.hints)[chrom];
    if (!Array.isArray(hint) || hint.length !== 2 || !hint.every(Number.isSafeInteger)) return undefined;
    const [from, to] = hint as number[];
    for (const row of [from - 1, from, to - 1, to]) {
      if (((await this.contigAt(row)) === chrom) !== (row >= from && row < to)) return undefined;
    }
    return from < to ? { chrom, from, to } : undefined;
  }

  private async contigAt(row: number): Promise<string | undefined> {
    if (row < 0 || row >= this.array.shape[0]) return undefined;
    return (await this.runsIn(Math.floor(row / this.array.chunkShape[0]))).find(({ to }) => row < to)?.chrom;
  }

  private async readBoundaries(low: number, high: number): Promise<void> {
    const [before, after] = [await this.runsIn(low), await this.runsIn(high)];
    if (high - low <= 1 || before.at(-1)?.chrom === after[0].chrom) return;
    const middle = Math.floor((low + high) / 2);
    await this.readBoundaries(low, middle);
    await this.readBoundaries(middle, high);
  }

  private async runsIn(index: number): Promise<readonly ContigRows[]> {
    const known = this.chunks.get(index);
    if (known) return known;
    const { array } = this;
    const names = stringsOf(await array.chunk(index), array);
    const top = index * array.chunkShape[0];
    const length = Math.min(array.chunkShape[0], array.shape[0] - top);
    const runs: ContigRows[] = [];
    for (let from = 0, to = length; from < length; from = to, to = length) {
      const chrom = names.at(from);
      if (!/^[^\t\r\n]+$/.test(chrom))
        array.fail(`has ${quote(chrom)}, which is not a contig name; is a chunk missing?`);
      for (let same = from; to - same > 1;) {
        const middle = (same + to) >>> 1;
        if (names.at(middle) === chrom) same = middle;
        else to = middle;
      }
      runs.push({ chrom, from: top + from, to: top + to });
    }
    this.chunks.set(index, runs);
    return runs;
  }
}
