// Reads each source of calls once, however many tracks draw it, so that it may be a pipe.
import { Readable } from 'node:stream';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { listSome } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { callsByCode } from '../../sites/calls-by-code.js';
import { combineCodes } from '../../sites/combine-codes.js';
import { BatchSpool } from '../../table/batch-spool.js';
import { primaryBase } from '../../table/codes.js';
import { contigLengths, type Header, requireSamples } from '../../table/header.js';
import { codeOf, compareNames } from '../../table/names.js';
import { wholePositions } from '../../table/order.js';
import type { Region } from '../../table/region.js';
import { openCalls } from '../calls.js';
import { SiteBins } from './site-bins.js';

export type SiteTrack = TrackOf<'trace' | 'diff' | 'coverage'>;
type Source = Pick<SiteTrack, 'data' | 'mergeStrands'>;

interface Sites {
  readonly header: Header;
  readonly batches: BatchSpool;
  /** The codes that have rows in the region. */
  readonly codes: ReadonlySet<string>;
}

/** The calls in one region. */
export class SiteSources {
  contigLength: number | undefined;
  private readonly sources = new Map<string, Sites>();

  constructor(
    private readonly region: Region,
    private readonly report: Reporter,
  ) {}

  /** The codes that a source has in the region, with 5mC first. */
  async codesOf(source: Source): Promise<string[]> {
    const { codes } = await this.read(source, undefined);
    return [...codes].sort((a, b) => Number(b === 'm') - Number(a === 'm') || compareNames(a, b));
  }

  /** `all` are the figure's tracks, whose codes a store is asked for together. */
  async binsOf(track: SiteTrack, all: readonly SiteTrack[]): Promise<SiteBins> {
    const { code, data, minCoverage } = track;
    const { report } = this;
    const wanted = all.flatMap((other) => (other.data === data ? [other.code] : []));
    const { header, batches, codes } = await this.read(track, [...new Set(wanted)]);
    const samples = requireSamples(header);
    const bins = new SiteBins(samples, code, minCoverage);
    // `modc` is all modifications of C, which a table may list one by one.
    const isSum = header.rows === 'sites' && [...codes].some((other) => other !== code && primaryBase(other) === code);
    if (!isSum && !codes.has(code) && codes.size > 0)
      report.warn(`${displayName(data)}: has no calls of ${code} in the region, only of ${listSome(codes)}`);
    const table = { header, batches: Readable.from(batches) };
    const rules = { samples, leastValid: 0, coverageFlag: 'min_coverage', report };
    for await (const calls of callsByCode(isSum ? combineCodes(table, report) : table, rules).batches)
      bins.add(calls, header.rows === 'regions');
    return bins;
  }

  close(): void {
    for (const { batches } of this.sources.values()) batches.close();
  }

  private async read({ data, mergeStrands }: Source, wanted: readonly string[] | undefined): Promise<Sites> {
    const key = `${String(mergeStrands)} ${data}`;
    const known = this.sources.get(key);
    if (known) return known;
    const { region, report } = this;
    const table = await openCalls(data, { region, codes: wanted, disableStrandMerging: !mergeStrands, report });
    const sites = { header: table.header, batches: new BatchSpool(), codes: new Set<string>() };
    for await (const batch of table.header.rows === 'sites' ? wholePositions(table.batches) : table.batches) {
      for (const name of new Set(batch.name)) sites.codes.add(codeOf(batch.names[name]));
      sites.batches.append(batch);
    }
    this.contigLength ??= contigLengths(table.header).get(region.chrom);
    this.sources.set(key, sites);
    return sites;
  }
}
