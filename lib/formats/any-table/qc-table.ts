// The output of sample-qc: a row for each name and sample.
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Component } from '../../stats/principal-components.js';
import type { Meta } from '../../table/header.js';
import { asInteger, listOf, member } from '../json/shape.js';
import { jsonIn, metaLine, parseMetaLines } from '../site-table/preamble.js';
import type { LineReader } from '../text/line-reader.js';
import { readDelimited } from './delimited.js';

export const LEVEL_BINS = 10;
const HISTOGRAMS_KEY = 'histograms';

/** Counts of the rows that a sample covers. */
export interface Histograms {
  /** By `depthBin` of the valid calls for each site, up to the last bin that has any. */
  readonly depth: readonly number[];
  /** By the fraction modified, in equal bins. */
  readonly level: readonly number[];
}

export interface SampleSummary {
  readonly sample: string;
  readonly coveredSites: number;
  readonly meanCoverage: number;
  readonly meanMod: number;
  /** This sample's correlation with each sample in turn. */
  readonly correlations: readonly number[];
  /** Undefined in a table that has lost its `##histograms` lines, or never had them. */
  readonly histograms?: Histograms | undefined;
}

/** What is known of one value of the `name` column. */
export interface NameSummary {
  readonly name: string;
  readonly sites: number;
  /** The sites or regions that the histograms count from, if there are histograms. */
  readonly rows?: number | undefined;
  readonly samples: readonly SampleSummary[];
  readonly components: readonly Component[];
}

export interface QcTable {
  readonly meta: readonly Meta[];
  readonly samples: readonly string[];
  readonly summaries: readonly NameSummary[];
}

const FIXED = ['name', 'sample', 'sites', 'covered_sites', 'mean_coverage', 'mean_mod'];
const CORRELATION_PREFIX = 'r_';

function columnsOf(samples: readonly string[], components: number): string[] {
  const labels = Array.from({ length: components }, (_, index) => `PC${index + 1}`);
  const explained = labels.map((label) => `${label}_explained`);
  return [...FIXED, ...labels, ...explained, ...samples.map((sample) => CORRELATION_PREFIX + sample)];
}

export function formatQcTable({ meta, samples, summaries }: QcTable): string {
  const count = Math.max(0, ...summaries.map(({ components }) => components.length));
  const rows = summaries.flatMap(({ name, sites, samples, components }) => {
    const padded = Array.from({ length: count }, (_, index) => components.at(index));
    return samples.map(({ sample, coveredSites, meanCoverage, meanMod, correlations }, index) => {
      const scores = padded.map((component) => component?.scores[index] ?? NaN);
      const explained = padded.map((component) => component?.explained ?? NaN);
      const numbers = [sites, coveredSites, meanCoverage, meanMod, ...scores, ...explained, ...correlations];
      return [name, sample, ...numbers.map((value) => (Number.isNaN(value) ? 'NA' : value))].join('\t');
    });
  });
  const histograms = summaries.flatMap(({ name, rows, samples }) =>
    samples.map(({ sample, histograms }): Meta => [
      HISTOGRAMS_KEY,
      JSON.stringify({ name, sample, rows, ...histograms }),
    ]),
  );
  return [...[...meta, ...histograms].map(metaLine), `#${columnsOf(samples, count).join('\t')}`, ...rows, ''].join(
    '\n',
  );
}

export async function readQcTable(path: string, report: Reporter): Promise<QcTable> {
  const { file, columns, preamble, blocks } = await readDelimited([path], report);
  const samples = columns.flatMap((column) =>
    column.startsWith(CORRELATION_PREFIX) ? [column.slice(CORRELATION_PREFIX.length)] : [],
  );
  const count = columns.filter((column) => /^PC\d+$/.test(column)).length;
  if (samples.length === 0 || columns.join('\t') !== columnsOf(samples, count).join('\t'))
    throw new InputError('does not have the columns that sample-qc writes; pipe the table through it', { file });

  const rowsByName = new Map<string, number[][]>();
  for await (const block of blocks) {
    const lines = block.row;
    lines.needsFinalNewline = true;
    while (block.nextRow()) {
      const rows = rowsByName.get(lines.text(0)) ?? [];
      if (lines.text(1) !== samples[rows.length]) lines.failField(1, 'the next sample in the order of the r_ columns');
      rows.push(numbersOf(lines));
      rowsByName.set(lines.text(0), rows);
    }
  }
  const meta = parseMetaLines(preamble);
  const records = jsonIn(meta, HISTOGRAMS_KEY);
  const summaries = [...rowsByName].map(([name, rows]) => {
    if (rows.length === samples.length) return withHistograms(summaryOf(name, samples, rows, count), records);
    throw new InputError(`has no row for sample ${quote(samples[rows.length])}; it seems to be cut off`, { file });
  });
  return { meta: meta.filter(([key]) => key !== HISTOGRAMS_KEY), samples, summaries };
}

function numbersOf(lines: LineReader): number[] {
  return lines.texts().flatMap((text, field) => (field < 2 ? [] : [text === 'NA' ? NaN : lines.number(field)]));
}

function summaryOf(name: string, samples: readonly string[], rows: readonly number[][], count: number): NameSummary {
  const firstScore = FIXED.length - 2;
  const components = Array.from({ length: count }, (_, index) => ({
    explained: rows[0][firstScore + count + index],
    scores: rows.map((row) => row[firstScore + index]),
  }));
  return {
    name,
    sites: rows[0][0],
    components: components.filter(({ explained }) => !Number.isNaN(explained)),
    samples: rows.map(([, coveredSites, meanCoverage, meanMod, ...rest], index) => {
      return { sample: samples[index], coveredSites, meanCoverage, meanMod, correlations: rest.slice(2 * count) };
    }),
  };
}

/** Adds the histograms, if the records have a whole one for every sample. */
function withHistograms(summary: NameSummary, records: readonly unknown[]): NameSummary {
  const own = records.filter((record) => member(record, 'name') === summary.name);
  const bySample = new Map(own.map((record) => [member(record, 'sample'), record]));
  const samples = summary.samples.map((sample) => {
    const countsOf = (key: string): number[] | undefined =>
      listOf(member(bySample.get(sample.sample), key), (count) => asInteger(count, 0));
    const [depth, level] = [countsOf('depth'), countsOf('level')];
    return { ...sample, histograms: depth && level?.length === LEVEL_BINS ? { depth, level } : undefined };
  });
  const rows = asInteger(member(own.at(0), 'rows'), 1);
  return rows !== undefined && samples.every(({ histograms }) => histograms) ? { ...summary, rows, samples } : summary;
}
