// The output of sample-qc: a row for each name and sample.
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Component } from '../../stats/principal-components.js';
import type { Meta } from '../../table/header.js';
import { metaLine, parseMetaLines } from '../site-table/preamble.js';
import type { LineReader } from '../text/line-reader.js';
import { readDelimited } from './delimited.js';

export interface SampleSummary {
  readonly sample: string;
  readonly coveredSites: number;
  readonly meanCoverage: number;
  readonly meanMod: number;
  /** This sample's correlation with each sample in turn. */
  readonly correlations: readonly number[];
}

/** What is known of one value of the `name` column. */
export interface NameSummary {
  readonly name: string;
  readonly sites: number;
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
  return [...meta.map(metaLine), `#${columnsOf(samples, count).join('\t')}`, ...rows, ''].join('\n');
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
  const summaries = [...rowsByName].map(([name, rows]) => {
    if (rows.length === samples.length) return summaryOf(name, samples, rows, count);
    throw new InputError(`has no row for sample ${quote(samples[rows.length])}; it seems to be cut off`, { file });
  });
  return { meta: parseMetaLines(preamble), samples, summaries };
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
