// The stages of site-filter, which other tools use too.
import type { Regions } from '../formats/side-files/regions.js';
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { type Batch, type Batches, filterRows } from '../table/batch.js';
import { clipTable, expectContigs } from '../table/clip.js';
import { fieldOffsets, type Table } from '../table/header.js';
import { MAX_POSITION } from '../table/limits.js';
import { codeOf } from '../table/names.js';
import { WHOLE_CONTIG } from '../table/region.js';
import { SpanSet } from '../table/span-set.js';

/** Keeps the rows for which the test made for their batch holds, and counts the others as `skipped`. */
export function keepRows(
  table: Table,
  testFor: (batch: Batch) => (row: number) => boolean,
  skipped: string,
  report: Reporter,
): Table {
  async function* batches(): Batches {
    let dropped = 0;
    for await (const batch of table.batches) {
      const kept = filterRows(batch, testFor(batch));
      dropped += batch.length - (kept?.length ?? 0);
      if (kept) yield kept;
    }
    report.skip(skipped, dropped);
  }
  return { header: table.header, batches: batches() };
}

function expecting(table: Table, contigs: Iterable<string>, what: string, report: Reporter): Table {
  return { header: table.header, batches: expectContigs(table.batches, new Set(contigs), what, report) };
}

export function keepContigs(table: Table, contigs: ReadonlySet<string>, report: Reporter): Table {
  const checked = expecting(table, contigs, '--allowed-chromosomes', report);
  return keepRows(checked, (batch) => () => contigs.has(batch.chrom), 'rows on contigs that are not allowed', report);
}

export function keepRegions(table: Table, regions: Regions, report: Reporter): Table {
  return clipTable(expecting(table, regions.contigs, regions.file, report), regions.selection());
}

export function dropRegions(table: Table, regions: Regions, report: Reporter): Table {
  const excluded = regions.selection();
  const checked = expecting(table, regions.contigs, regions.file, report);
  if (table.header.rows === 'regions') {
    const isClear = ({ chrom, strand, start, end }: Batch) => {
      const sets = excluded(chrom);
      return (row: number) => !sets?.[strand[row]].overlaps(start[row], end[row]);
    };
    return keepRows(checked, isClear, `rows that overlap ${regions.file}`, report);
  }
  const everything = new Array<SpanSet>(3).fill(new SpanSet([WHOLE_CONTIG]));
  const rest = new Map(
    regions.contigs.map((chrom) => [chrom, excluded(chrom)?.map((set) => set.complement(MAX_POSITION))]),
  );
  return clipTable(checked, (chrom) => rest.get(chrom) ?? everything);
}

/** A code matches a name with any motif label. */
export function keepCodes(table: Table, codes: readonly string[], report: Reporter): Table {
  const seen = new Set<string>();
  async function* batches(): Batches {
    for await (const batch of table.batches) {
      for (const name of batch.names) seen.add(codeOf(name));
      const isWanted = batch.names.map((name) => codes.includes(codeOf(name)));
      const kept = filterRows(batch, (row) => isWanted[batch.name[row]]);
      if (kept) yield kept;
    }
    const absent = codes.filter((code) => !seen.has(code));
    if (absent.length > 0 && seen.size > 0)
      report.warn(`no row has the code ${listSome(absent)}; the input has ${listSome(seen)}`);
  }
  return { header: table.header, batches: batches() };
}

/** Keeps rows by a summary of the samples' coverage per site. */
function keepByCoverage(
  table: Table,
  test: (total: number, most: number, samples: number) => boolean,
  skipped: string,
  report: Reporter,
): Table {
  const offsets = fieldOffsets(table.header, 'valid');
  const areTotals = table.header.rows === 'regions';
  const testFor = ({ counts, width, sites }: Batch) => {
    return (row: number) => {
      let total = 0;
      let most = 0;
      for (const offset of offsets) {
        total += counts[row * width + offset];
        most = Math.max(most, counts[row * width + offset]);
      }
      const divisor = areTotals ? Math.max(1, sites[row]) : 1;
      return test(total / divisor, most / divisor, offsets.length);
    };
  };
  return keepRows(table, testFor, skipped, report);
}

/** modality's rule: the mean over all samples, covered or not. */
export function keepMeanCoverage(table: Table, least: number, report: Reporter): Table {
  return keepByCoverage(
    table,
    (total, _, samples) => total / samples >= least,
    `rows with mean coverage below ${least}`,
    report,
  );
}

/** call_dmr's rule: a site goes only when every sample is at or below the depth. */
export function keepDeeperThan(table: Table, depth: number, report: Reporter): Table {
  return keepByCoverage(table, (_, most) => most > depth, `rows with no sample deeper than ${depth}`, report);
}

export function keepLeastSites(table: Table, least: number, report: Reporter): Table {
  return keepRows(
    table,
    ({ sites }) =>
      (row) =>
        sites[row] >= least,
    `rows with fewer than ${least} sites`,
    report,
  );
}
