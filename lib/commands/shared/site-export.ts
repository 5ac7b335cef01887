// The flags and wiring that the exports of a sample's sites share, which are those of `modality export`.
import { join } from 'node:path';
import type { Context, Operands } from '../../cli/command.js';
import { checkFiles } from '../../cli/files.js';
import { choice, list, real, text, toggle } from '../../cli/options.js';
import { outputDirSpec, outputOptions } from '../../cli/shared-options.js';
import { readTable } from '../../formats/read-table.js';
import { type ExportLayout, LAYOUT_NAMES } from '../../formats/site-exports/layout.js';
import { writeExports } from '../../formats/site-exports/write.js';
import { isStoreLocation } from '../../formats/zarr/files.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import { makeFolder } from '../../io/write/folder-files.js';
import type { Output } from '../../io/write/output.js';
import { singleSites } from '../../sites/calls-by-code.js';
import { ANY_C, codesOf, type Column, parseColumn } from '../../sites/export/columns.js';
import { siteColumns } from '../../sites/export/site-columns.js';
import { keepMeanCoverage } from '../../sites/filter.js';
import { sliceForExport } from '../../stores/methylation/export-source.js';
import type { Batches } from '../../table/batch.js';
import { selectSamples } from '../../table/columns.js';
import { type Header, requireSamples, type Table } from '../../table/header.js';
import { sliceOptions, storesNamed } from './store-options.js';

export const FILES_OR_STORES: Operands = { usage: '[FILE... | STORE...]', least: 0, most: Infinity };

export const exportOptions = {
  ...sliceOptions,
  sampleIds: { ...sliceOptions.sampleIds, short: 's', help: 'only these samples; without --output-dir, just one' },
  modificationCountColumn: text({
    aliases: ['-mcc'],
    placeholder: 'COLUMN',
    default: 'modc',
    help: 'the modified calls: modc, mc, hmc or a code',
  }),
  denominatorColumn: text({
    aliases: ['-dc'],
    placeholder: 'COLUMN',
    default: 'total_c',
    help: 'the coverage: total_c, or total for all calls',
  }),
  additionalColumns: list({
    aliases: ['-ac'],
    placeholder: 'COLUMNS',
    help: 'append these counts: any of the above, c or other',
  }),
  minCoverage: real({
    aliases: ['-mcv'],
    min: 0,
    help: 'only sites whose mean coverage over the samples is at least this',
  }),
  skipRowsZeroCounts: toggle({ short: 'x', help: 'leave out sites with no reads, even where the layout lists them' }),
  layout: choice(LAYOUT_NAMES, { default: 'community', help: "the format's usual layout, or biomodal's" }),
  outputDir: text({
    ...outputDirSpec,
    conflicts: ['output'],
    help: 'write a file for each sample here',
  }),
  tag: text({ short: 'l', requires: ['outputDir'], help: "put this in each file's name, after the sample's" }),
  ...outputOptions,
  tabix: { ...outputOptions.tabix, short: 't', help: 'index the output, which must be -o FILE.gz or --output-dir' },
};

type Run = Pick<Context<typeof exportOptions>, 'options' | 'inputs' | 'output' | 'report'>;

export interface SiteExport {
  readonly layout: ExportLayout;
  /** The codes whose calls are counted, in place of `--modification-count-column`. */
  readonly codes?: readonly string[];
  /** Counts that the layout needs, after the first two. */
  readonly details?: readonly Column[];
  /** From a table, write every row, whatever its code. */
  readonly eachCode?: boolean;
  readonly takesRegions?: boolean;
  /** Arrays of text to take from a store that has them. */
  readonly optionalTexts?: readonly string[];
  readonly stage?: (header: Header, batches: Batches) => Batches;
}

export function readsStores({ options, inputs }: Run): boolean {
  return options.zarrPath.length > 0 || inputs.some(isStoreLocation);
}

export async function exportSites(run: Run, kind: SiteExport): Promise<void> {
  const { options, report } = run;
  const { layout, codes, details = [], stage } = kind;
  const named = [options.modificationCountColumn, options.denominatorColumn, ...(options.additionalColumns ?? [])];
  const [calls, denominator, ...added] = named.map(parseColumn);
  const columns = [codes ? { codes } : calls, denominator, ...details, ...added];
  const countNames = named.map((name) => name.replace(/^num_/, ''));

  let table = await openSource(run, columns, kind);
  if (options.minCoverage !== undefined) table = keepMeanCoverage(table, options.minCoverage, report);
  if (!kind.takesRegions) table = singleSites(table, 'use export-bedgraph or export-table');
  const samples = requireSamples(table.header);
  const batches = siteColumns(table, { samples, columns, eachCode: kind.eachCode && !readsStores(run), report });
  const outputs = outputsFor(run, samples, `${codes?.join('+') ?? countNames[0]}_${layout.suffix}`);
  await writeExports(stage?.(table.header, batches) ?? batches, {
    layout,
    outputs,
    countNames,
    skipsUncovered: options.skipRowsZeroCounts,
    report,
  });
}

async function openSource(
  run: Run,
  columns: readonly Column[],
  { details, optionalTexts }: SiteExport,
): Promise<Table> {
  const { options, inputs, report } = run;
  if (readsStores(run)) {
    const codes = columns.flatMap((column, index) => codesOf(column) ?? (index === 0 ? [ANY_C] : []));
    // A bedMethyl counts the calls of the base's other codes too.
    const withOthers = details !== undefined && !codes.every((code) => code === ANY_C);
    return sliceForExport(
      storesNamed(options.zarrPath, inputs),
      { ...options, codes, fields: fieldsOf(columns), report },
      { optionalTexts, withOthers },
    );
  }
  if (options.disableStrandMerging)
    throw new UsageError('--disable-strand-merging is for a store; a table is exported as it is');
  const table = await readTable(inputs, { region: options.region, details: details !== undefined, report });
  return options.sampleIds ? selectSamples(table, options.sampleIds) : table;
}

function fieldsOf(columns: readonly Column[]): string[] {
  return columns.flatMap((column) =>
    typeof column === 'object' && 'field' in column && !column.isOptional && column.field !== 'valid'
      ? [column.field]
      : [],
  );
}

function outputsFor(
  { options: { outputDir, tag }, inputs, output }: Run,
  samples: readonly string[],
  ending: string,
): Output[] {
  if (outputDir === undefined) {
    if (samples.length === 1) return [output];
    throw new UsageError(
      `a file shows one sample; pick one of ${listSome(samples)} with --sample-ids, or give --output-dir`,
    );
  }
  const names = samples.map((sample) => [sample, ...(tag ? [tag] : []), ending].join('.'));
  const unsafe = names.find((name) => /[/\\\p{Cc}]/u.test(name));
  if (unsafe !== undefined)
    throw new InputError(`${quote(unsafe)} cannot name a file; use another sample name or tag, or -o FILE`);
  makeFolder(outputDir);
  const paths = names.map((name) => join(outputDir, name));
  checkFiles(inputs, paths);
  return paths.map((path) => ({ ...output, path }));
}
