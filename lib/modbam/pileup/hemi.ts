// Patterns of duplex reads: the pair of calls that one molecule has on the two strands of a palindrome.
import type { BamRecord } from '../../formats/bam/record.js';
import type { Reporter } from '../../io/reporter.js';
import { ON_PLUS, partnerShift } from '../../motif/reference-motif.js';
import { MINUS, NO_STRAND, PLUS } from '../../table/batch.js';
import { BatchBuilder } from '../../table/builder.js';
import { nameAt } from '../../table/packed-names.js';
import { firstAbove } from '../../table/search.js';
import {
  anyModificationOf,
  BASE_OF_BAM_CODE,
  BASES,
  CANONICAL,
  type Code,
  codeName,
  NOT_A_BASE,
} from '../calls/codes.js';
import { CallReader } from '../calls/read-calls.js';
import { FAILED_CALL, NO_CALL, SiteStates } from '../calls/site-states.js';
import { addTo } from '../maps.js';
import { segmentsIn, type SegmentTask, widened } from '../reads/segments.js';
import { SiteMarker } from '../reads/site-choice.js';
import { totalOf } from '../sample/histogram.js';
import type { PileupResult, PileupSettings } from './job.js';
import { PileupText } from './layout.js';
import { ROW_WIDTH } from './rows.js';

const MOST_STATES = 1 << 14;

class HemiSite {
  deletions = 0;
  readonly fails = [0, 0, 0, 0];
  readonly noCalls = [0, 0, 0, 0];
  /**
   * The number of reads with each pattern. A key packs the plus state, the minus state and the base into one number.
   */
  readonly patterns = new Map<number, number>();

  constructor(readonly position: number) {}

  add(base: number, plus: number, minus: number): void {
    if (plus === NO_CALL || minus === NO_CALL) this.noCalls[base]++;
    else if (plus === FAILED_CALL || minus === FAILED_CALL) this.fails[base]++;
    else addTo(this.patterns, (plus * MOST_STATES + minus) * 4 + base);
  }
}

export function hemiJob(settings: PileupSettings, report: Reporter) {
  const marker = new SiteMarker(settings.sites);
  const reader = new CallReader(settings, report);
  const states = new SiteStates(settings.thresholds, report);
  const builder = new BatchBuilder(ROW_WIDTH);
  const text = new PileupText(settings.layout, marker.motifs);
  const shift = partnerShift(marker.motifs[0]);

  function addRecord(record: BamRecord, isValid: boolean, sites: readonly HemiSite[], positions: Int32Array): void {
    const { starts, ends, offsets, offsetEnds, count } = states.alignment;
    for (let block = 0, site = firstAbove(positions, record.position - 1); block < count; block++) {
      for (; site < positions.length && positions[site] < ends[block]; site++) {
        const position = positions[site];
        if (position < starts[block]) continue;
        const isDeleted = offsets[block] === offsetEnds[block];
        const base =
          isDeleted || !isValid
            ? NOT_A_BASE
            : BASE_OF_BAM_CODE[record.baseAt(offsets[block] + position - starts[block])];
        if (isDeleted) sites[site].deletions++;
        if (base !== NOT_A_BASE)
          sites[site].add(base, states.stateAt(position, PLUS, base), states.stateAt(position + shift, MINUS, base));
      }
    }
  }

  function patternsOn({ patterns }: HemiSite, base: number): Map<string, number> {
    const codeOf = (state: number): Code =>
      settings.combineMods && states.codeOf(state) !== CANONICAL ? anyModificationOf(base) : states.codeOf(state);
    const named = new Map<string, number>();
    [...patterns]
      .filter(([key]) => key % 4 === base)
      .map(([key, count]) => ({
        plus: codeOf(Math.floor(key / 4 / MOST_STATES)),
        minus: codeOf((key >> 2) % MOST_STATES),
        count,
      }))
      .sort((a, b) => a.plus - b.plus || a.minus - b.minus)
      .forEach(({ plus, minus, count }) => {
        addTo(named, `${codeName(plus)},${codeName(minus)},${BASES[base]}`, count);
      });
    return named;
  }

  function addRows(chrom: string, site: HemiSite): void {
    const { position, deletions, fails, noCalls } = site;
    for (let base = 0; base < BASES.length; base++) {
      const patterns = patternsOn(site, base);
      const valid = totalOf(patterns);
      const canonical = patterns.get(`-,-,${BASES[base]}`) ?? 0;
      for (const [name, count] of patterns) {
        const counts = [
          count,
          valid,
          canonical,
          valid - count,
          deletions,
          fails[base],
          totalOf(site.patterns) - valid,
          noCalls[base],
        ];
        builder.counts.set(counts, builder.add(chrom, position, position + 1, builder.names.idOf(name), NO_STRAND));
      }
    }
  }

  return (task: SegmentTask): PileupResult => {
    for (const [segment, records] of segmentsIn(task, settings.file)) {
      const sites: HemiSite[] = [];
      marker
        .marks(segment)
        .forEach((mark, offset) => mark & ON_PLUS && sites.push(new HemiSite(segment.start + offset)));
      const positions = Int32Array.from(sites, ({ position }) => position);
      const { start, end } = widened(segment, Math.abs(shift));
      records.forEach((record, index) => {
        const groups = reader.read(record, index < segment.repeated);
        states.load(record, groups ?? [], start, end);
        addRecord(record, groups !== undefined, sites, positions);
      });
      const chrom = nameAt(settings.sites.contigs, segment.contig);
      for (const site of sites) if (site.patterns.size > 0) addRows(chrom, site);
    }
    for (const batch of builder.finish()) text.add('', batch);
    reader.reportCount();
    return { pieces: text.take(), batches: [] };
  };
}
