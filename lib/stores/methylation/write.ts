// A site table as a methylation store, in one pass. The store has a row for each site, and an array for each name.
import { type Context, contextOf } from '../../formats/site-formats/context.js';
import type { Target } from '../../formats/zarr/destination.js';
import { type ArrayWriter, type StoreWriter, writeStore } from '../../formats/zarr/writer.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { type Batch, NO_STRAND, STRAND_SYMBOLS } from '../../table/batch.js';
import { countColumns, type Header, metaValue, samplesOf, type Table, textColumns } from '../../table/header.js';
import { compareNames } from '../../table/names.js';
import { chunkRowsFor } from './count-array.js';
import {
  CONTIG,
  FORMAT,
  type OwnRecord,
  POSITION,
  POSITION_DIMENSION,
  SAMPLE_IDS,
  SITE_FIELDS,
  STRAND,
} from './layout.js';
import { writeSampleTexts } from './sample-ids.js';
import { SiteCounts } from './site-counts.js';

export interface WriteOptions {
  /** The context to record if the table states none. */
  readonly context?: Context;
  readonly report: Reporter;
}

export function writeMethylationStore(
  { header, batches }: Table,
  target: Target,
  options: WriteOptions,
): Promise<void> {
  const samples = samplesOf(header);
  if (header.rows !== 'sites')
    throw new InputError('a store holds sites, and this table has regions; write it before bed-window');
  if (samples.length === 0)
    throw new InputError('the table has no samples; a store needs SAMPLE:mod and SAMPLE:valid columns');
  const context = contextFor(header, options.context);
  const fields = storedFields(header, options.report);

  return writeStore(target, 2, async (store) => {
    const counts = new SiteCounts(store, header, fields);
    const sites = new SiteWriter(store, counts, chunkRowsFor(samples.length));
    for await (const batch of batches) {
      for (let row = sites.add(batch, 0); row < batch.length; row = sites.add(batch, row)) await sites.flush();
    }
    await sites.finish();
    await writeSampleTexts(store, SAMPLE_IDS, samples);
    const isMerged = metaValue(header, 'strands') === 'merged';
    const sitepipe: OwnRecord = {
      format: FORMAT,
      names: counts.names.sort(compareNames),
      strands: isMerged ? 'merged' : sites.areStranded ? 'apart' : 'unknown',
      lines: header.meta.filter(([key]) => key !== 'strands' && key !== 'context'),
    };
    // This attribute tells xarray which arrays label the rows.
    const coordinates = [CONTIG, POSITION, STRAND].join(' ');
    await store.finish({
      sitepipe,
      context,
      coordinates,
      contigs: [...sites.slices.keys()],
      slices: Object.fromEntries(sites.slices),
    });
  });
}

function contextFor(header: Header, given: Context | undefined): Context | undefined {
  const stated = contextOf(metaValue(header, 'context') ?? '');
  if (stated && given && stated !== given)
    throw new InputError(`the table's context is ${stated}, not ${given}; leave out --context`);
  return stated ?? given;
}

function storedFields(header: Header, report: Reporter): string[] {
  const present = new Set(countColumns(header).map(({ field }) => field));
  const fields: string[] = SITE_FIELDS.filter((field) => present.has(field));
  const others = [...present, ...textColumns(header)].filter((name) => !['mod', 'valid', ...fields].includes(name));
  if (others.length > 0 && present.has('mod'))
    report.warn(`a store has no place for ${listSome(others)}, so that is left out`);
  return fields;
}

/** Fills one chunk of sites after another, with their contigs, positions, strands and counts. */
class SiteWriter {
  /** Each contig's first row, and the row after its last. */
  readonly slices = new Map<string, [number, number]>();
  areStranded = true;
  private readonly chroms: string[];
  private readonly positions: Uint32Array;
  private readonly strands: string[];
  private readonly writers: ArrayWriter[];
  private chunk = 0;
  private length = 0;
  private last = { chrom: '', start: -1, strand: -1 };

  constructor(
    store: StoreWriter,
    private readonly counts: SiteCounts,
    private readonly height: number,
  ) {
    this.chroms = new Array<string>(height).fill('');
    this.positions = new Uint32Array(height);
    this.strands = new Array<string>(height).fill('');
    const spec = { chunkShape: [height], dimensions: [POSITION_DIMENSION] };
    this.writers = [CONTIG, POSITION, STRAND].map((name) =>
      store.array(name, { ...spec, type: name === POSITION ? 'uint32' : 'string' }),
    );
  }

  /** Adds rows from `from` on, and returns the first for which the chunk has no room. */
  add(batch: Batch, from: number): number {
    const { last, counts } = this;
    const { chrom, start, end, strand } = batch;
    const slice = this.slices.get(chrom) ?? [this.rowCount, this.rowCount];
    this.slices.set(chrom, slice);
    let row = from;
    for (; row < batch.length; row++) {
      if (end[row] !== start[row] + 1)
        throw new InputError(
          `the row at ${chrom}:${start[row]}-${end[row]} is a run; a methylation store holds single sites`,
        );
      const isNew = start[row] !== last.start || strand[row] !== last.strand || chrom !== last.chrom;
      if (isNew) {
        if (this.length === this.height) break;
        this.chroms[this.length] = last.chrom = chrom;
        this.positions[this.length] = last.start = start[row];
        this.strands[this.length++] = STRAND_SYMBOLS[(last.strand = strand[row])];
        this.areStranded &&= strand[row] !== NO_STRAND;
      }
      counts.add(batch, row, this.length - 1, isNew);
    }
    slice[1] = this.rowCount;
    return row;
  }

  async flush(): Promise<void> {
    const columns = [
      this.chroms.fill('', this.length),
      this.positions.fill(0, this.length),
      this.strands.fill('', this.length),
    ];
    for (const [index, writer] of this.writers.entries()) await writer.write([this.chunk], columns[index]);
    await this.counts.flush(this.chunk++, this.length);
    this.length = 0;
  }

  async finish(): Promise<void> {
    const { rowCount } = this;
    if (this.length > 0) await this.flush();
    for (const writer of this.writers) await writer.finish([rowCount]);
    await this.counts.finish(rowCount);
  }

  private get rowCount(): number {
    return this.chunk * this.height + this.length;
  }
}
