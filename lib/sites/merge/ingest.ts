// Reads one input of a merge into a spool. It may run in a worker, so all that goes in and out is plain data.
import { openTable, type ReadOptions, type Source } from '../../formats/open-table.js';
import { BEDMETHYL_FIELDS } from '../../formats/site-exports/bedmethyl.js';
import { InputError, listSome } from '../../io/errors.js';
import { type EmptyRule, reportEmpty } from '../../io/read/empty-input.js';
import { RecordingReporter, type Report, type Reporter } from '../../io/reporter.js';
import type { Spool } from '../../io/spool.js';
import { type Batch, NO_STRAND } from '../../table/batch.js';
import { expectContigs } from '../../table/clip.js';
import { regroupCounts } from '../../table/columns.js';
import {
  columnName,
  countColumns,
  fieldOffsets,
  type Header,
  mapBatches,
  metaValue,
  samplesOf,
  type Table,
} from '../../table/header.js';
import { RunSorter, type SorterSizes } from './run-sorter.js';
import { packRuns, type RunList } from './runs.js';

export interface IngestOptions
  extends Pick<ReadOptions, 'format' | 'columns' | 'context' | 'region' | 'details'>, EmptyRule {
  readonly allowedContigs?: ReadonlySet<string>;
}

/** How an input treats the two strands of a CpG. */
export type StrandStyle = 'stranded' | 'unstranded' | 'merged';

export interface Ingested {
  readonly file: string;
  readonly header: Header;
  readonly names: readonly string[];
  /** The codes of the input's rows, or for an input with no rows, the one that they would have had. */
  readonly codes: readonly string[];
  readonly runs: RunList;
  readonly fits32Bits: boolean;
  readonly strands: StrandStyle;
  readonly reports: readonly Report[];
}

export function fieldsOf({ details }: IngestOptions): readonly string[] {
  return details ? BEDMETHYL_FIELDS : BEDMETHYL_FIELDS.slice(0, 2);
}

/** The options, and what depends on the other inputs. */
export interface IngestSetup extends IngestOptions, SorterSizes {
  readonly inflateHere: boolean;
}

export async function ingest(path: string, options: IngestSetup, spool: Spool): Promise<Ingested> {
  const report = new RecordingReporter();
  const source = await openTable(path, { ...options, report, anyOrder: true });
  const { file } = source;
  if (source.format === 'empty') reportEmpty(file, 'it is a sample with no sites', options, report);
  const { header, batches } = source.format === 'table' ? asPileups(source, fieldsOf(options), report) : source;

  const { allowedContigs } = options;
  const sorter = new RunSorter(spool, countColumns(header).length, file, options);
  let isStranded = false;
  let otherContigRows = 0;
  const rows = allowedContigs
    ? expectContigs(batches, allowedContigs, `${file}: --allowed-chromosomes`, report)
    : batches;
  for await (const batch of rows) {
    if (allowedContigs?.has(batch.chrom) === false) otherContigRows += batch.length;
    else sorter.add(batch);
    isStranded ||= batch.strand[0] !== NO_STRAND;
  }
  report.skip('rows on contigs that are not allowed', otherContigRows);
  const strands = metaValue(header, 'strands') === 'merged' ? 'merged' : isStranded ? 'stranded' : 'unstranded';
  const [runs, names] = [packRuns(sorter.finish()), sorter.names.list];
  // A table's writer may have got no further than its header.
  if (source.format === 'table' && names.length === 0 && options.forbidEmpty && !options.region && !allowedContigs)
    reportEmpty(file, 'its samples have no sites', options, report);
  const codes = names.length > 0 ? names : [source.code ?? 'm'];
  return { file, header, runs, fits32Bits: sorter.fits32Bits, names, codes, strands, reports: report.reports };
}

/** A site table with just `fields` for each sample, as the other formats give them. */
function asPileups(source: Source, fields: readonly string[], report: Reporter): Table {
  const { header, file } = source;
  for (const field of ['mod', 'valid']) fieldOffsets(header, field);
  const columns = samplesOf(header).flatMap((sample) => fields.map((field) => columnName({ sample, field })));
  const isPileup = (batch: Batch): boolean =>
    batch.sites.every((sites) => sites === 1) &&
    batch.counts.every((count) => Number.isSafeInteger(count) && count >= 0);
  const notPileup = new InputError('is not a table of read counts at single sites; merge before bed-window', { file });
  if (header.rows !== 'sites' || columns.length === 0) throw notPileup;

  const wanted = new Set(columns);
  const others = header.columns.filter((column) => !wanted.has(column));
  if (others.length > 0) report.warn(`${file}: the columns ${listSome(others)} are left out`);
  const targets = countColumns(header).map((column) =>
    wanted.has(columnName(column)) ? columnName(column) : undefined,
  );
  const canonical = fields.indexOf('canonical');
  const lacksCanonical = canonical >= 0 && !header.columns.includes(columns[canonical]);

  return mapBatches(regroupCounts(source, columns, targets), (batch) => {
    if (!isPileup(batch)) throw notPileup;
    const { counts } = batch;
    for (let at = 0; lacksCanonical && at < counts.length; at += fields.length) {
      counts[at + canonical] = counts[at + 1] - counts[at];
    }
    return batch;
  });
}
