// Reads the single reads of a region from modBAMs, and sorts them by sample and haplotype.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { BASE_LETTERS, type BamRecord } from '../../formats/bam/record.js';
import { openFasta } from '../../formats/fasta/fasta.js';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { Alignment } from '../../modbam/calls/alignment.js';
import type { CallGroup } from '../../modbam/calls/call-group.js';
import { Caller, codeOfState, FAILED, NO_THRESHOLDS } from '../../modbam/calls/caller.js';
import { CANONICAL, type Code, codeName } from '../../modbam/calls/codes.js';
import { CallReader, isUsableAlignment } from '../../modbam/calls/read-calls.js';
import { RECORDS } from '../../modbam/losses.js';
import { entryOf } from '../../modbam/maps.js';
import { keyOf, UNGROUPED } from '../../modbam/pileup/partition.js';
import { Reads } from '../../modbam/reads/reads.js';
import { WorkerPool } from '../../modbam/threads/pool.js';
import { countsAs, primaryBase } from '../../table/codes.js';
import { compareNames } from '../../table/names.js';
import type { Region, Span } from '../../table/region.js';
import { capitalised, distinct } from '../parts.js';
import { Strongest } from '../strongest.js';

export const READS_ENDING = /\.(bam|cram|sam)$/i;
const MOST_GROUPS = 100;
/** The groups share these, but each keeps at least `LEAST_READS`. */
const READS_IN_ALL = 240;
const LEAST_READS = 5;

/** The calls of one base on one strand of a read, where they lie in the region. */
interface Calls {
  readonly codes: readonly string[];
  readonly positions: readonly number[];
  /** Each is a code, `CANONICAL` or `FAILED`. */
  readonly states: readonly Code[];
}

export interface Read extends Span {
  readonly name: string;
  readonly isReverse: boolean;
  readonly calls: readonly Calls[];
  /** A number that its name alone decides, by which reads are chosen where there are too many. */
  readonly lot: number;
}

export interface ReadGroup {
  readonly label: string;
  /** How many reads it has in the region, drawn or not. */
  readonly count: number;
  readonly reads: readonly Read[];
}

export interface RegionReads {
  readonly code: string;
  readonly groups: readonly ReadGroup[];
  readonly contigLength: number | undefined;
}

/**
 * The calls worth a mark. A tag with no `?` implies an unmodified call at every other cytosine, even if its caller looked
 * only at CpGs, and those would hide the real ones.
 */
function callsToDraw(record: BamRecord, { count, positions, inferred }: CallGroup): number[] {
  const letterAt = (offset: number): string =>
    offset >= 0 && offset < record.length ? BASE_LETTERS[record.baseAt(offset)] : '';
  const isInCpG = (call: number): boolean => {
    const offset = record.isReverse ? record.length - 1 - positions[call] : positions[call];
    return [offset - 1, offset].some((first) => letterAt(first) + letterAt(first + 1) === 'CG');
  };
  const all = Array.from({ length: count }, (_, call) => call);
  const listed = all.filter((call) => inferred[call] === 0);
  return listed.length > 0 && listed.every(isInCpG) ? all.filter(isInCpG) : all;
}

function readerOf(track: TrackOf<'reads'>, region: Span, report: Reporter) {
  const reader = new CallReader({ transforms: {} }, report);
  const caller = new Caller({ ...NO_THRESHOLDS, fallback: track.threshold });
  const alignment = new Alignment();
  return (record: BamRecord, lot: number): Read | undefined => {
    const groups = reader.read(record);
    reader.reportCount();
    alignment.load(record);
    const calls = groups?.map((group) => {
      const [placed, states] = [alignment.place(group), caller.call(group)];
      const inside = callsToDraw(record, group).filter(
        (call) => placed[call] >= region.start && placed[call] < region.end,
      );
      return {
        codes: group.codes.map(codeName),
        positions: inside.map((call) => placed[call]),
        states: inside.map((call) => (states[call] === FAILED ? FAILED : codeOfState(group, states[call]))),
      };
    });
    return (
      calls && { name: record.name, start: record.position, end: record.end(), isReverse: record.isReverse, calls, lot }
    );
  };
}

export async function readReads(track: TrackOf<'reads'>, region: Region, report: Reporter): Promise<RegionReads> {
  const { files, tag } = track;
  const reference = track.reference === undefined ? undefined : await openFasta(track.reference, report);
  const readOf = readerOf(track, region, report);
  const samples = distinct(files.map((path) => basename(path).replace(READS_ENDING, '')));
  const found = new Map<string, { file: number; key: string; count: number; chosen: Strongest<Read> }>();
  let contigLength: number | undefined;

  for (const [file, path] of files.entries()) {
    const reads = await Reads.open(path, { pool: new WorkerPool(1, report), reference, report });
    const locus = reads.locate(region);
    contigLength ??= locus && reads.header.lengths[locus.contig];
    for await (const records of reads.records(locus)) {
      report.saw(RECORDS, records.length);
      for (const record of records.filter((each) => isUsableAlignment(each, report))) {
        const key = tag === undefined ? UNGROUPED : keyOf(record, [tag]);
        const group = entryOf(found, `${file} ${key}`, () => ({
          file,
          key,
          count: 0,
          chosen: new Strongest<Read>(READS_IN_ALL, ({ lot }) => lot),
        }));
        if (found.size > MOST_GROUPS)
          throw new InputError(`the reads fall into more than ${MOST_GROUPS} groups; group them by another tag`, {
            file: reads.name,
          });
        const lot = createHash('sha1').update(record.name).digest().readUInt32LE();
        const read = lot > group.chosen.floor ? readOf(record, lot) : undefined;
        if (read) group.chosen.add(read);
        if (read || lot <= group.chosen.floor) group.count++;
      }
    }
  }

  const all = [...found.values()].filter(({ count }) => count > 0);
  const isLast = (key: string): number => Number(key === UNGROUPED);
  all.sort(
    (a, b) => a.file - b.file || isLast(a.key) - isLast(b.key) || a.key.localeCompare(b.key, 'en', { numeric: true }),
  );
  const hasTags = all.some(({ key }) => key !== UNGROUPED);
  const groups = all.map(({ file, key, count, chosen }) => {
    const part =
      key === UNGROUPED
        ? tag === 'HP'
          ? 'unphased'
          : `no ${tag ?? ''} tag`
        : `${tag === 'HP' ? 'haplotype' : (tag ?? '')} ${key}`;
    const label = !hasTags ? samples[file] : files.length > 1 ? `${samples[file]}, ${part}` : capitalised(part);
    return {
      label,
      count,
      reads: chosen.best().slice(0, Math.max(LEAST_READS, Math.floor(READS_IN_ALL / all.length))),
    };
  });
  return { code: codeToDraw(track, groups, report), groups, contigLength };
}

/** Where the track names no code, it draws 5mC, or else the first that the reads have. */
function codeToDraw({ code, files }: TrackOf<'reads'>, groups: readonly ReadGroup[], report: Reporter): string {
  const present = [
    ...new Set(groups.flatMap(({ reads }) => reads.flatMap(({ calls }) => calls.flatMap(({ codes }) => codes)))),
  ].sort(compareNames);
  const chosen = code ?? (present.includes('m') ? 'm' : (present.at(0) ?? 'm'));
  if (present.length > 0 && !present.some((other) => countsAs(other, chosen)))
    report.warn(`${listSome(files)}: the reads have no calls of ${chosen}, only of ${listSome(present)}`);
  const others = present.filter((other) => primaryBase(other) !== primaryBase(chosen));
  if (code === undefined && others.length > 0)
    report.note(`the reads also have calls of ${listSome(others)}, which --codes would draw`);
  return chosen;
}

/** What a call is, as seen from one code. */
export const [UNSURE, MODIFIED, OTHERWISE_MODIFIED, UNMODIFIED] = [-1, 0, 1, 2];

/** A read's calls on the base of `code`. */
export function callsOf({ calls }: Read, code: string): { position: number; kind: number }[] {
  const kindOf = (state: Code): number =>
    state === FAILED
      ? UNSURE
      : state === CANONICAL
        ? UNMODIFIED
        : countsAs(codeName(state), code)
          ? MODIFIED
          : OTHERWISE_MODIFIED;
  return calls
    .filter(({ codes }) => codes.some((other) => countsAs(other, code)))
    .flatMap(({ positions, states }) => positions.map((position, call) => ({ position, kind: kindOf(states[call]) })));
}
