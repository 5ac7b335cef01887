// The whole of pileup-merge: it spools each input, settles the samples and contigs, and joins the spools.
import { sampleNameOf } from '../../formats/site-formats/file-names.js';
import { listSome } from '../../io/errors.js';
import { replay, type Reporter } from '../../io/reporter.js';
import {
  checkSampleCount,
  columnName,
  contigLengths,
  type Header,
  type Meta,
  metaValue,
  type Table,
  withContigLengths,
} from '../../table/header.js';
import { sumWindows, totalsHeader } from '../window/sum-windows.js';
import { mergeContigOrders } from './contig-order.js';
import { ingestAll } from './ingest-all.js';
import { fieldsOf, type Ingested, type IngestOptions } from './ingest.js';
import { filtersSites, joinInputs, joinWindows } from './join.js';
import { checkPooledCoverage, warnOfMismatches } from './mismatches.js';
import { contigsOf, hasRuns } from './runs.js';
import { checkNamesEarly, nameSamples, type Naming } from './samples.js';

export interface MergeOptions extends IngestOptions, Naming {
  readonly threads: number;
  /** Infinity stands for all the samples. */
  readonly minFiles?: number;
  readonly minSampleCoverage?: number;
  /** The percentage of the samples that must cover a site. */
  readonly minFileCoverage?: number;
  readonly minReads?: number;
  /** Give the totals of windows of this width, in place of the sites. */
  readonly windowSize?: number;
  /** Sets the order of the contigs, and declares their lengths. */
  readonly contigSizes?: ReadonlyMap<string, number>;
}

/** Joins per-site files of any format and order into one table, with `0 0` where a sample lacks a site. */
export async function mergePileups(
  paths: readonly string[],
  options: MergeOptions,
): Promise<Table & { fits32Bits: boolean }> {
  const { report, pool = false, format, columns, context, region, details, allowedContigs, forbidEmpty } = options;
  // biomodal writes three files for a sample.
  checkSampleCount(Math.max(new Set(options.names ?? paths.map(sampleNameOf)).size, Math.ceil(paths.length / 3)));
  await checkNamesEarly(paths, options);
  const inputs = await ingestAll(
    paths,
    { format, columns, context, region, details, allowedContigs, forbidEmpty },
    options.threads,
  );
  for (const input of inputs) replay(input.reports, report);
  const { names: samples, places } = nameSamples(inputs, options);
  warnOfMismatches(inputs, places, report);

  const fields = fieldsOf(options);
  const counts = (pool ? ['sum'] : samples).flatMap((sample) => fields.map((field) => columnName({ sample, field })));
  const sizes = options.contigSizes ?? new Map(inputs.flatMap(({ header }) => [...contigLengths(header)]));
  const header = withContigLengths({ rows: 'sites', meta: sharedMeta(inputs), columns: counts }, sizes);

  // The allowance keeps a percentage that doubles cannot hold exactly from asking for one sample more.
  const byShare = Math.ceil(((options.minFileCoverage ?? 0) * samples.length) / 100 - 1e-9);
  const { minFiles = 0, minSampleCoverage: leastCoverage = 0 } = options;
  const plan = {
    contigs: contigOrder(inputs, sizes, report),
    fieldCount: fields.length,
    places: pool ? places.map((own) => own.map(() => 0)) : places,
    width: counts.length,
    leastSamples: Math.max(minFiles === Infinity ? samples.length : minFiles, byShare, Number(leastCoverage > 1)),
    leastReads: options.minReads ?? 0,
    leastCoverage,
  };
  const { windowSize: size } = options;
  if (size !== undefined && !filtersSites(plan))
    return {
      header: totalsHeader(header),
      fits32Bits: false,
      batches: joinWindows(inputs, plan, { size, lengths: sizes }, report),
    };
  const batches = joinInputs(inputs, plan, report);
  if (size !== undefined) return { ...sumWindows({ header, batches }, { size }), fits32Bits: false };
  // Only pooling adds counts together.
  const fits32Bits = !pool && inputs.every((input) => input.fits32Bits);
  return { header, fits32Bits, batches: pool ? checkPooledCoverage(batches, report) : batches };
}

/** The inputs' `##` lines, once each. One that describes the rows is kept only if it is true of every input. */
function sharedMeta(inputs: readonly Ingested[]): Meta[] {
  const headers: Header[] = inputs.filter(hasRuns).map(({ header }) => header);
  const holds = ([key, value]: Meta): boolean =>
    (key !== 'strands' && key !== 'context') || headers.every((header) => metaValue(header, key) === value);
  const distinct = new Map(inputs.flatMap(({ header }) => header.meta.map((line) => [line.join('='), line] as const)));
  return [...distinct.values()].filter(holds);
}

function contigOrder(inputs: readonly Ingested[], sizes: ReadonlyMap<string, number>, report: Reporter): string[] {
  // One input's names are unpacked at a time.
  function* lists(): Generator<string[]> {
    for (const { runs } of inputs) yield contigsOf(runs);
  }
  const found = mergeContigOrders(lists());
  const unlisted = found.filter((contig) => !sizes.has(contig));
  if (sizes.size > 0 && unlisted.length > 0)
    report.warn(`contigs of no declared length come last: ${listSome(unlisted)}`);
  return [...sizes.keys(), ...unlisted];
}
