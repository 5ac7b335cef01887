import { openTable } from '../../formats/open-table.js';
import { sampleNameOf } from '../../formats/sites/file-names.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import { fileSize } from '../../io/raw-input.js';
import { replay, type Reporter, silentReporter } from '../../io/reporter.js';
import {
  checkSampleCount,
  columnName,
  contigLengths,
  type Header,
  type Meta,
  metaValue,
  samplesOf,
  type Table,
  withContigLengths,
} from '../../table/header.js';
import { firstRepeat } from '../../table/names.js';
import { mergeContigOrders } from './contig-order.js';
import { ingestAll } from './ingest-all.js';
import { fieldsOf, type Ingested, type IngestOptions } from './ingest.js';
import { joinInputs } from './join.js';
import { checkPooledCoverage, warnOfMismatches } from './mismatches.js';

export interface MergeOptions extends IngestOptions {
  readonly report: Reporter;
  readonly threads: number;
  /** One for each sample, in place of the names of the files. */
  readonly names?: readonly string[];
  /** Call the samples 1, 2, 3…, for output that does not name them. */
  readonly numbered?: boolean;
  /** Add all samples into one, named `sum`. */
  readonly pool?: boolean;
  readonly minFiles?: number;
  /** A percentage of the samples. */
  readonly minFileCoverage?: number;
  readonly minReads?: number;
  /** Sets the order of the contigs, and declares their lengths. */
  readonly contigSizes?: ReadonlyMap<string, number>;
}

/** Joins per-site files of any format and order into one table, with `0 0` where a sample lacks a site. */
export async function mergePileups(paths: readonly string[], options: MergeOptions): Promise<Table> {
  const { report, pool = false, format, context, region, details, allowedContigs } = options;
  await checkBeforeReading(paths, options);
  const inputs = await ingestAll(paths, { format, context, region, details, allowedContigs }, options.threads);
  for (const input of inputs) replay(input.reports, report);
  warnOfMismatches(inputs, report);

  const samples = sampleNames(inputs, options);
  const fields = fieldsOf(options);
  const columns = (pool ? ['sum'] : samples).flatMap((sample) => fields.map((field) => columnName({ sample, field })));
  const sizes = options.contigSizes ?? new Map(inputs.flatMap(({ header }) => [...contigLengths(header)]));
  const header = withContigLengths({ rows: 'sites', meta: sharedMeta(inputs), columns }, sizes);

  // The allowance keeps a percentage that doubles cannot hold exactly from asking for one sample more.
  const byShare = Math.ceil(((options.minFileCoverage ?? 0) * samples.length) / 100 - 1e-9);
  const plan = {
    contigs: contigOrder(inputs, sizes, report),
    fieldCount: fields.length,
    pool,
    leastSamples: Math.max(options.minFiles ?? 0, byShare),
    leastReads: options.minReads ?? 0,
  };
  const batches = joinInputs(inputs, plan, report);
  return { header, batches: pool ? checkPooledCoverage(batches, report) : batches };
}

/** Reading can take minutes, so what is sure to fail afterwards fails now. */
async function checkBeforeReading(paths: readonly string[], options: MergeOptions): Promise<void> {
  const { names, pool, numbered, format } = options;
  checkSampleCount(paths.length);
  if (names && names.length < paths.length) throw wrongNameCount(names, paths.length);
  const repeatedName = names && firstRepeat(names);
  if (repeatedName !== undefined) throw new UsageError(`--names has ${quote(repeatedName)} twice`);
  if (names || pool || numbered) return;

  const files = paths.filter((path) => fileSize(path) !== undefined);
  const name = firstRepeat(files.map(sampleNameOf));
  const namesakes = files.filter((path) => sampleNameOf(path) === name);
  const sources = await Promise.all(
    namesakes.slice(0, 2).map((path) => openTable(path, { format, report: silentReporter })),
  );
  if (name !== undefined && sources.every((source) => source.format !== 'table')) throw sameName(name, namesakes);
}

const wrongNameCount = (names: readonly string[], samples: number): Error =>
  new UsageError(
    `--names has ${names.length} name${names.length === 1 ? '' : 's'} for ${samples} sample${samples === 1 ? '' : 's'}`,
  );

const sameName = (name: string, files: readonly string[]): Error =>
  new InputError(`${listSome(files, 2)} would each be the sample ${quote(name)}; tell them apart with --names`);

function sampleNames(inputs: readonly Ingested[], { names, pool, numbered }: MergeOptions): readonly string[] {
  const found = inputs.flatMap(({ header }) => samplesOf(header));
  checkSampleCount(found.length);
  if (numbered) return found.map((_, index) => String(index + 1));
  if (names && names.length !== found.length) throw wrongNameCount(names, found.length);
  const name = names || pool ? undefined : firstRepeat(found);
  if (name === undefined) return names ?? found;
  throw sameName(
    name,
    inputs.flatMap(({ header, file }) => (samplesOf(header).includes(name) ? [file] : [])),
  );
}

/** The inputs' `##` lines, once each. One that describes the rows is kept only if it is true of every input. */
function sharedMeta(inputs: readonly Ingested[]): Meta[] {
  const headers: Header[] = inputs.flatMap(({ header, runs }) => (runs.size > 0 ? [header] : []));
  const holds = ([key, value]: Meta): boolean =>
    (key !== 'strands' && key !== 'context') || headers.every((header) => metaValue(header, key) === value);
  const distinct = new Map(inputs.flatMap(({ header }) => header.meta.map((line) => [line.join('='), line] as const)));
  return [...distinct.values()].filter(holds);
}

function contigOrder(inputs: readonly Ingested[], sizes: ReadonlyMap<string, number>, report: Reporter): string[] {
  const found = mergeContigOrders(inputs.map(({ runs }) => runs.keys()));
  const unlisted = found.filter((contig) => !sizes.has(contig));
  if (sizes.size > 0 && unlisted.length > 0)
    report.warn(`contigs of no declared length come last: ${listSome(unlisted)}`);
  return [...sizes.keys(), ...unlisted];
}
