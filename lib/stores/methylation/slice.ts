// Methylation stores, side by side, as a site table.
import { textRows } from '../../formats/zarr/rows.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { allocateBatch, type Batch, batchByteLength, type Batches, filterRows } from '../../table/batch.js';
import { batchRows } from '../../table/builder.js';
import { noRowsIn, noSharedContig } from '../../table/clip.js';
import { parseCode } from '../../table/codes.js';
import { columnName, contigLengths, type Header, type Meta } from '../../table/header.js';
import { codeOf, compareNames } from '../../table/names.js';
import { spanOn } from '../../table/region.js';
import type { Slice, SliceOptions } from '../options.js';
import { expectAlike, expectDistinctSamples, expectSameCodes, expectSameContext } from './agreement.js';
import type { ContigRows } from './contigs.js';
import { countReader, type WantedCounts } from './counts.js';
import { SITE_FIELDS } from './layout.js';
import { inStep, rowsIn, type Sites, sitesOf } from './sites.js';
import { describeOrigin, expectShape, type MethylationStore } from './store.js';
import { groupRows, joinCutWindows, type Windowing, windowsOf } from './windows.js';

/** Stored counts are a quarter the size of a batch's, so this many times as many sites stay in the cache. */
const SITES_SUMMED_FOR_ONE = 4;
const ADVICE = 'slice each, and give those tables to pileup-merge';

export async function sliceMethylation(stores: readonly MethylationStore[], options: SliceOptions): Promise<Slice> {
  const [first] = stores;
  const { sampleIds, report } = options;
  const isMerging = (store: MethylationStore): boolean =>
    !options.disableStrandMerging && store.context === 'CG' && (store.own?.strands ?? 'apart') === 'apart';
  const isMerged = (store: MethylationStore): boolean => isMerging(store) || store.own?.strands === 'merged';
  expectSameContext(stores);
  expectAlike(stores, (store) => (isMerged(store) ? 'gives merged strands' : 'gives each cytosine'), ADVICE);
  if (options.disableStrandMerging && isMerged(first))
    report.warn(`${first.file}: was written with its strands merged, so they stay so`);
  if (!options.disableStrandMerging && !first.context && !isMerged(first))
    report.info(`${first.file}: is not known to hold CpGs, so strands stay apart`);

  const names = chooseNames(stores, options.codes);
  const { fields, texts } = await chooseFields(first, options.fields ?? []);
  const samples = chooseSamples(stores, sampleIds);
  const perSample = ['mod', 'valid', ...fields];
  const width = samples.length * perSample.length;
  const parts = stores
    .map((store) => wantedCountsOf(store, samples, perSample.length))
    .filter(({ columns }) => columns.length > 0);
  const readers = await Promise.all(parts.map((part) => countReader(part, names, fields, isMerging(part.store))));
  const mayLackRows = readers.some((reader) => reader.mayLackRows);

  const used = parts.map(({ store }) => store);
  const count = Math.max(1, Math.floor(batchRows(width) / Math.max(1, names.length)));

  async function* walk(sitesAtOnce: number): AsyncGenerator<Sites[]> {
    const walks = await Promise.all(
      used.map(async (store) =>
        sitesOf(store, await contigsWanted(store, options, isMerging(store)), isMerging(store), sitesAtOnce),
      ),
    );
    yield* inStep(used, walks, ADVICE);
  }

  async function* windows(windowing: Windowing): Batches {
    for await (const all of walk(SITES_SUMMED_FOR_ONE * count)) {
      const { firstSites, batch } = windowsOf(all[0], windowing, { names, width });
      await Promise.all(readers.map((reader, index) => reader.fill(groupRows(all[index], firstSites), batch)));
      yield batch;
    }
  }

  async function* batches(): Batches {
    const textReaders = await Promise.all(texts.map(async (name) => textRows(await used[0].zarr.array(name))));
    const nextMemory = memorySupply(
      batchByteLength({ length: count * names.length, width }),
      mayLackRows ? undefined : options.mostHeld,
    );
    for await (const all of walk(count)) {
      const [sites] = all;
      const columns = await Promise.all(textReaders.map((read) => read(sites.from, sites.to)));
      const batch = emptyBatch(sites, { names, width }, columns, nextMemory);
      const hasRow = mayLackRows ? new Uint8Array(batch.length) : undefined;
      await Promise.all(
        all.map((own, index) => readers[index].fill({ sites: own, firstRow: own.firstRow }, batch, hasRow)),
      );
      const kept = hasRow ? filterRows(batch, (row) => hasRow[row] === 1) : batch;
      if (kept) yield kept;
    }
  }

  const meta: Meta[] = (first.own?.lines ?? []).filter(([key]) => stores.length === 1 || key === 'contig');
  if (isMerged(first)) meta.push(['strands', 'merged']);
  if (first.context) meta.push(['context', first.context]);
  if (!first.own) meta.push(...describeOrigin(first));
  const counts = samples.flatMap((sample) => perSample.map((field) => columnName({ sample, field })));
  const header: Header = { rows: 'sites', meta, columns: [...counts, ...texts] };
  const { windowSize: size } = options;
  // Where a name may lack a site, its windows have their own number of sites.
  if (size !== undefined && !mayLackRows && names.length > 0) {
    const totals = joinCutWindows(windows({ size, lengths: contigLengths(header) }));
    return { header: { rows: 'regions', meta, columns: counts }, batches: totals };
  }
  return {
    header,
    batches: batches(),
    countType: readers.every(({ limit }) => limit < 2 ** 32) ? 'uint32' : 'float64',
  };
}

function chooseNames(stores: readonly MethylationStore[], codes: readonly string[] | undefined): string[] {
  if (!codes) expectSameCodes(stores, 'choose codes that all have, such as --codes modc');
  const namesOf = (code: string): readonly string[] => {
    for (const { own, file } of stores) {
      const known = own?.names.map(codeOf) ?? ['C', 'h', 'm'];
      if (!known.includes(code))
        throw new InputError(`has no code ${quote(code)}; choose from ${listSome(new Set(known))}`, { file });
    }
    const fiveBase = stores.find(({ own, names }) => !own && !names.includes(code) && code !== 'C');
    if (fiveBase)
      throw new InputError(
        `is 5-base, so it has no code ${code} (num_mc and num_hmc are absent); use --codes modc`,
        fiveBase,
      );
    return stores[0].own?.names.filter((name) => codeOf(name) === code) ?? [code];
  };
  return [...new Set(codes?.map(parseCode).flatMap(namesOf) ?? stores[0].names)].sort(compareNames);
}

/** modality's `--fields` also names the counts that are rows here, or that are always there. */
function adviceOnField(name: string): string {
  if (/^(mc|hmc|modc)$/i.test(name)) return `each modification has rows of its own, so give --codes ${name}`;
  if (name === 'total_c')
    return "that count is always there, as each sample's column valid; pick its rows with --codes";
  return `choose from ${SITE_FIELDS.join(', ')}, or an array of text`;
}

/** Sorts the wanted fields into counts, which each sample has, and texts, which each site has. */
async function chooseFields(
  { zarr, rowCount }: MethylationStore,
  wanted: readonly string[],
): Promise<{ fields: string[]; texts: string[] }> {
  const all = [...new Set(wanted.map((field) => field.replace(/^num_/, '')))];
  const fields = all.filter((field) => SITE_FIELDS.some((known) => known === field));
  const texts = all.filter((field) => !fields.includes(field));
  for (const name of texts) {
    const array = /^\w+$/.test(name) ? await zarr.find(name) : undefined;
    if (!array?.isText) throw new InputError(`has no field ${quote(name)}; ${adviceOnField(name)}`, zarr);
    expectShape(array, [rowCount]);
  }
  return { fields, texts };
}

function chooseSamples(stores: readonly MethylationStore[], wanted: readonly string[] | undefined): string[] {
  const chosen = wanted && new Set(wanted);
  const found = new Set(expectDistinctSamples(stores, (sample) => chosen?.has(sample) ?? true));
  const absent = wanted?.find((sample) => !found.has(sample));
  if (absent === undefined) return [...(chosen ?? found)];
  const files = listSome(stores.map(({ file }) => file));
  throw new InputError(
    `sample ${quote(absent)} is not in ${files}; choose from ${listSome(stores.flatMap(({ samples }) => samples))}`,
  );
}

function wantedCountsOf(store: MethylationStore, samples: readonly string[], perSample: number): WantedCounts {
  const places = new Map(samples.map((sample, place) => [sample, place]));
  const columns = [...store.samples.keys()].filter((column) => places.has(store.samples[column]));
  return {
    store,
    columns,
    offsets: Int32Array.from(columns, (column) => perSample * (places.get(store.samples[column]) ?? 0)),
  };
}

async function contigsWanted(
  store: MethylationStore,
  { region, report }: SliceOptions,
  isMerging: boolean,
): Promise<ContigRows[]> {
  if (!region) return store.contigs.all();
  const contig = await store.contigs.find([region.text, region.chrom]);
  const span = contig && spanOn(region, contig.chrom);
  if (contig && span) {
    const rows = await rowsIn(store, contig, span, isMerging);
    if (rows.to <= rows.from) report.warn(noRowsIn(store.file, region));
    return [rows];
  }
  const present = (await store.contigs.all()).map(({ chrom }) => chrom);
  report.warn(noSharedContig(`${store.file}: --region`, [region.chrom], present));
  return [];
}

type MemorySupply = (size: number) => ArrayBuffer;

/** Memory that is not cleared: new each time, or from a ring one longer than the number of batches held. */
function memorySupply(mostBytes: number, mostHeld: number | undefined): MemorySupply {
  const fresh = (size: number): ArrayBuffer => Buffer.allocUnsafeSlow(size).buffer;
  if (mostHeld === undefined) return fresh;
  const ring = Array.from({ length: mostHeld + 1 }, () => fresh(mostBytes));
  let turn = 0;
  return () => ring[turn++ % ring.length];
}

/** A row for each site and name, with its counts yet to be set. A merged site has the text of its first row. */
function emptyBatch(
  sites: Sites,
  { names, width }: Pick<Batch, 'names' | 'width'>,
  columns: readonly string[][],
  nextMemory: MemorySupply,
): Batch {
  const length = sites.start.length * names.length;
  const texts = columns.map((column) =>
    Array.from({ length }, (_, row) =>
      column[sites.firstRow[Math.floor(row / names.length)]].replace(/[\t\r\n]/g, ' '),
    ),
  );
  const shape = { chrom: sites.chrom, length, names, width, texts };
  const batch = allocateBatch(shape, nextMemory(batchByteLength(shape)));
  placeRows(sites, batch);
  batch.sites.fill(1);
  return batch;
}

function placeRows({ start: siteStart, strand: siteStrand }: Sites, { start, end, name, names, strand }: Batch): void {
  const step = names.length;
  for (let id = 0; id < step; id++) {
    for (let site = 0, row = id; site < siteStart.length; site++, row += step) {
      const position = siteStart[site];
      start[row] = position;
      end[row] = position + 1;
      name[row] = id;
      strand[row] = siteStrand[site];
    }
  }
}
