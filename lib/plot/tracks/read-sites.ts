// Reads each source of calls once, however many tracks draw it, so that it may be a pipe.
import { Readable } from 'node:stream';
import { readTable } from '../../formats/read-table.js';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { isStoreLocation } from '../../formats/zarr/files.js';
import { listSome } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { callsByCode } from '../../sites/calls-by-code.js';
import { combineCodes } from '../../sites/combine-codes.js';
import { sliceStores } from '../../stores/slice.js';
import type { Batch } from '../../table/batch.js';
import { primaryBase } from '../../table/codes.js';
import { contigLengths, requireSamples, type Table } from '../../table/header.js';
import { codeOf } from '../../table/names.js';
import { wholePositions } from '../../table/order.js';
import type { Region } from '../../table/region.js';
import { SiteBins } from './site-bins.js';

export type SiteTrack = TrackOf<'trace' | 'diff'>;

export interface SiteData {
  readonly bins: ReadonlyMap<SiteTrack, SiteBins>;
  readonly contigLength: number | undefined;
}

function openSites(tracks: readonly SiteTrack[], region: Region, report: Reporter): Promise<Table> {
  const [{ data, mergeStrands }] = tracks;
  if (!isStoreLocation(data)) return readTable([data], { region, report });
  const codes = [...new Set(tracks.map(({ code }) => code))];
  return sliceStores([data], { region, codes, disableStrandMerging: !mergeStrands, report });
}

export async function readSites(tracks: readonly SiteTrack[], region: Region, report: Reporter): Promise<SiteData> {
  const bins = new Map<SiteTrack, SiteBins>();
  let contigLength: number | undefined;
  const keyOf = ({ data, mergeStrands }: SiteTrack): string => `${String(mergeStrands)} ${data}`;
  for (const key of new Set(tracks.map(keyOf))) {
    const sharing = tracks.filter((track) => keyOf(track) === key);
    const table = await openSites(sharing, region, report);
    contigLength ??= contigLengths(table.header).get(region.chrom);
    for (const [track, filled] of await binSites(table, sharing, report)) bins.set(track, filled);
  }
  return { bins, contigLength };
}

async function binSites(
  { header, batches }: Table,
  tracks: SiteTrack[],
  report: Reporter,
): Promise<Map<SiteTrack, SiteBins>> {
  const samples = requireSamples(header);
  const file = displayName(tracks[0].data);
  const bins = new Map(tracks.map((track) => [track, new SiteBins(samples, track.code, track.minCoverage)]));
  const rules = { samples, leastValid: 0, coverageFlag: 'min_coverage', report };
  const present = new Set<string>();
  // `modc` is all modifications of C, which a table may list one by one.
  const isSum = (code: string): boolean => primaryBase(code) === code && header.rows === 'sites';
  const tableOf = (batch: Batch): Table => ({ header, batches: Readable.from([batch]) });

  for await (const batch of header.rows === 'sites' ? wholePositions(batches) : batches) {
    for (const name of batch.names) present.add(codeOf(name));
    for (const summed of new Set(tracks.map(({ code }) => isSum(code)))) {
      const table = summed ? combineCodes(tableOf(batch), report) : tableOf(batch);
      for await (const calls of callsByCode(table, rules).batches) {
        for (const [{ code }, target] of bins) if (isSum(code) === summed) target.add(calls, header.rows === 'regions');
      }
    }
  }
  const isPresent = (code: string): boolean =>
    present.has(code) || (isSum(code) && [...present].some((other) => primaryBase(other) === code));
  const absent = tracks.find(({ code }) => !isPresent(code));
  if (absent && present.size > 0)
    report.warn(`${file}: has no calls of ${absent.code} in the region, only of ${listSome(present)}`);
  return bins;
}
