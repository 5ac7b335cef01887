// A thread's share of `modbam-extract --read-stats`: it writes a row for each read, with the number of calls in each state.
import { csvText } from '../../formats/any-table/csv.js';
import { type BamRecord, recordsIn } from '../../formats/bam/record.js';
import { transferableCopy } from '../../io/buffers.js';
import type { Reporter } from '../../io/reporter.js';
import { nameAt } from '../../table/packed-names.js';
import type { CallGroup } from '../calls/call-group.js';
import { Caller, type Thresholds } from '../calls/caller.js';
import { BASES, codeName } from '../calls/codes.js';
import { basesOf, isWholeBase, type Modification } from '../calls/modifications.js';
import { CallReader } from '../calls/read-calls.js';
import { alignedSpan, CallFilter, type CallSelection } from './call-filter.js';

export interface ReadStatsSettings extends CallSelection {
  readonly thresholds: Thresholds;
  readonly modifications: readonly Modification[];
  readonly isCsv: boolean;
}

const modifiedColumn = ({ base, code }: Modification): string => `modified_${BASES[base]}_${codeName(code)}`;

function countColumns(modifications: readonly Modification[]): string[] {
  return basesOf(modifications).flatMap((base) => [
    `unmodified_${BASES[base]}`,
    ...new Set(modifications.filter((each) => each.base === base).map(modifiedColumn)),
    `other_modified_${BASES[base]}`,
    `fail_${BASES[base]}`,
  ]);
}

const formatRows = (rows: readonly (readonly string[])[], isCsv: boolean): string =>
  isCsv ? csvText(rows) : rows.map((row) => `${row.join('\t')}\n`).join('');

export function readStatsHeader({ modifications, isCsv }: ReadStatsSettings): string {
  const ofRead = ['read_id', 'chrom', 'alignment_start', 'alignment_end', 'read_length', 'flag'];
  return formatRows([[...ofRead, ...countColumns(modifications)]], isCsv);
}

export function readStatsJob(settings: ReadStatsSettings, report: Reporter) {
  const { modifications, sites } = settings;
  const reader = new CallReader(settings, report);
  const caller = new Caller(settings.thresholds, report);
  const filter = new CallFilter(settings);
  const columns = countColumns(modifications);

  /** Gives the column of failed calls, and then that of each state. */
  function columnsOf({ modifiedBase: base, codes }: CallGroup): number[] {
    const named = modifications.filter((each) => each.base === base);
    const ofCodes = codes.map((code) => {
      const found = named.find((each) => each.code === code) ?? named.find(isWholeBase);
      return found ? modifiedColumn(found) : `other_modified_${BASES[base]}`;
    });
    return [`fail_${BASES[base]}`, `unmodified_${BASES[base]}`, ...ofCodes].map((name) => columns.indexOf(name));
  }

  function rowOf(record: BamRecord, groups: readonly CallGroup[]): string[] {
    const counts = columns.map(() => 0);
    filter.load(record);
    for (const group of groups.filter(({ modifiedBase }) => modifications.some(({ base }) => base === modifiedBase))) {
      const [columnOfState, states, places] = [columnsOf(group), caller.call(group), filter.alignment.place(group)];
      for (let call = 0; call < group.count; call++)
        if (filter.allows(record, group, call, places[call])) counts[columnOfState[states[call] + 1]]++;
    }
    const chrom = record.isMapped ? nameAt(sites.contigs, record.contig) : '.';
    return [record.name, chrom, ...alignedSpan(record), record.length, record.flag, ...counts].map(String);
  }

  return (block: Uint8Array): Uint8Array => {
    const rows = recordsIn(block, settings.file).flatMap((record) => {
      const groups = reader.read(record);
      return groups ? [rowOf(record, groups)] : [];
    });
    reader.reportCount();
    return transferableCopy(Buffer.from(formatRows(rows, settings.isCsv)));
  };
}
