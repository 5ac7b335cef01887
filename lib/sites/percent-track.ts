import { percentF32 } from '../formats/text/numbers.js';
import { InputError, listSome, UsageError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, type Batches, MINUS, NO_STRAND } from '../table/batch.js';
import { BatchBuilder } from '../table/builder.js';
import { primaryBase } from '../table/codes.js';
import { fieldOffsets, samplesOf, type Table } from '../table/header.js';
import { codeOf } from '../table/names.js';
import { wholeStarts } from '../table/order.js';
import { foldMotifs } from './fold-motifs.js';

export interface TrackOptions {
  /** Needed when the table has several. */
  readonly sample?: string;
  /** Their calls are added. Needed when the table has several. */
  readonly codes?: readonly string[];
  readonly negativeStrandValues?: boolean;
}

export function checkOneBase(codes: readonly string[] = []): void {
  if (new Set(codes.flatMap((code) => primaryBase(code) ?? [])).size > 1) {
    throw new UsageError('--mod-codes names modifications of different bases, whose calls cannot be added');
  }
}

/** One sample's percentage of modified calls, as batches with one count and one row for each position. */
export function percentTrack({ header, batches }: Table, options: TrackOptions, report: Reporter): Batches {
  if (samplesOf(header).length === 0)
    throw new InputError(
      `the table has no counts; choose one of its columns with --column: ${listSome(header.columns, 20)}`,
    );
  const samples = options.sample === undefined ? samplesOf(header) : [options.sample];
  if (samples.length !== 1)
    throw new UsageError(`a track shows one sample; pick one of ${listSome(samples)} with --sample-ids`);
  checkOneBase(options.codes);
  const track = new TrackBuilder(
    fieldOffsets(header, 'mod', samples)[0],
    fieldOffsets(header, 'valid', samples)[0],
    options,
  );

  async function* values(): Batches {
    for await (const batch of foldMotifs({ header, batches: wholeStarts(batches) }, report).batches) {
      track.add(batch);
      yield* track.builder.drain();
    }
    track.finish();
    yield* track.builder.finish();
  }
  return values();
}

class TrackBuilder {
  readonly builder = new BatchBuilder(1);
  private readonly name = this.builder.names.idOf('.');
  private readonly codesSeen = new Set<string>();
  private hasValues = false;
  private chrom = '';
  private start = -1;
  private end = -1;
  /** The strand being added up, and the best covered one of this position so far. */
  private readonly current = { strand: NO_STRAND, mod: 0, valid: 0 };
  private readonly best = { strand: NO_STRAND, mod: 0, valid: 0 };

  constructor(
    private readonly modOffset: number,
    private readonly validOffset: number,
    private readonly options: TrackOptions,
  ) {}

  add(batch: Batch): void {
    const { chrom, start, end, strand, name, counts, width } = batch;
    const codes = batch.names.map(codeOf);
    const isWanted = codes.map((code) => this.options.codes?.includes(code) ?? true);
    for (const code of codes) this.codesSeen.add(code);
    if (!this.options.codes && this.codesSeen.size > 1) {
      throw new UsageError(`the input has the codes ${listSome(this.codesSeen)}; choose with --mod-codes`);
    }
    for (let row = 0; row < batch.length; row++) {
      const valid = counts[row * width + this.validOffset];
      if (valid === 0 || !isWanted[name[row]]) continue;
      if (start[row] !== this.start || end[row] !== this.end || chrom !== this.chrom) {
        this.endPosition();
        this.chrom = chrom;
        this.start = start[row];
        this.end = end[row];
      }
      if (strand[row] !== this.current.strand) this.endStrand();
      this.addCalls(strand[row], counts[row * width + this.modOffset], valid);
    }
  }

  finish(): void {
    this.endPosition();
    if (this.hasValues) return;
    const { codes = [...this.codesSeen] } = this.options;
    if (this.codesSeen.size > 0 && !codes.some((code) => this.codesSeen.has(code))) {
      throw new InputError(`no row has the code ${listSome(codes)}; the input has ${listSome(this.codesSeen)}`);
    }
    throw new InputError('no site is covered, so there is no track');
  }

  private addCalls(strand: number, mod: number, valid: number): void {
    const { current } = this;
    current.mod += mod;
    if (current.valid > 0 && (valid !== current.valid || current.mod > valid)) {
      const site = `${this.chrom}:${this.start}-${this.end}`;
      throw new InputError(
        `the rows at ${site} are not from the same reads, so they cannot be added; give one code to --mod-codes`,
      );
    }
    current.strand = strand;
    current.valid = valid;
  }

  private endStrand(): void {
    const { current, best } = this;
    if (current.valid > best.valid) {
      best.strand = current.strand;
      best.mod = current.mod;
      best.valid = current.valid;
    }
    current.mod = current.valid = 0;
  }

  private endPosition(): void {
    const { best, builder } = this;
    this.endStrand();
    if (best.valid === 0) return;
    const percent = percentF32(best.mod, best.valid);
    const at = builder.add(this.chrom, this.start, this.end, this.name, NO_STRAND);
    builder.counts[at] = this.options.negativeStrandValues && best.strand === MINUS ? 0 - percent : percent;
    best.valid = 0;
    this.hasValues = true;
  }
}
