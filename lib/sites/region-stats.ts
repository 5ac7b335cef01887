// modkit's table of modification levels by region.
import type { Regions } from '../formats/side-files/regions.js';
import { percentF32 } from '../formats/text/numbers.js';
import { TextBuffer } from '../formats/text/text-buffer.js';
import { listSome } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { NO_STRAND, STRAND_SYMBOLS } from '../table/batch.js';
import { noteContigs } from '../table/clip.js';
import { requireSamples, type Table } from '../table/header.js';
import { compareNames } from '../table/names.js';
import { skipAbsentContigs } from './absent-contigs.js';
import { callsByCode } from './calls-by-code.js';
import { RegionTotals } from './window/region-totals.js';
import { kindOf, nameOfKind } from './window/sweep.js';

export interface StatsOptions {
  /** The codes to report, which by default are those seen in any region. */
  readonly codes?: readonly string[];
  readonly minCoverage: number;
  readonly header: boolean;
  readonly report: Reporter;
}

/** In this table, modkit puts ChEBI numbers before letters. */
function compareCodesNumbersFirst(a: string, b: string): number {
  return Number(/^\d+$/.test(b)) - Number(/^\d+$/.test(a)) || compareNames(a, b);
}

/** A row for each region, in the order of their file, with three columns for each sample and code. */
export async function* regionStats(table: Table, regions: Regions, options: StatsOptions): AsyncGenerator<Uint8Array> {
  const { minCoverage: leastValid, report } = options;
  const samples = requireSamples(table.header);
  const contigs = new Set<string>();
  const calls = callsByCode(noteContigs(table, contigs), {
    samples,
    leastValid,
    coverageFlag: '--min-coverage',
    report,
  });
  const totals = await RegionTotals.of(calls, regions, { stranded: false, byRegionStrand: true });
  try {
    skipAbsentContigs(regions, contigs, report);
    const codes = chooseCodes(totals, options);
    const kinds = codes.map((code) => kindOf(totals.names.idOf(code), NO_STRAND));
    const out = new TextBuffer().text(options.header ? headerLine(samples, codes) : '');
    for (let region = 0; region < regions.length; region++) {
      const chrom = regions.chromOf(region);
      if (!contigs.has(chrom)) continue;
      out.text(chrom).tab().number(regions.start[region]).tab().number(regions.end[region]).tab();
      out.text(regions.nameOf(region) ?? '.').tab().text(STRAND_SYMBOLS[regions.strand[region]]); // prettier-ignore
      const sum = totals.get(region);
      for (let sample = 0; sample < samples.length; sample++) {
        for (const kind of kinds) {
          const at = sum.offsetOf(kind) + 1 + 2 * sample;
          const [mod, valid] = [sum.totals[at], sum.totals[at + 1]];
          out.tab().number(mod).tab().number(valid).tab();
          out.f32(valid > 0 ? percentF32(mod, valid) : 0);
        }
      }
      if (out.newline().isFull) yield out.take();
    }
    yield out.take();
  } finally {
    totals.close();
  }
}

function chooseCodes(totals: RegionTotals, { codes, report }: StatsOptions): string[] {
  const seen = totals.kinds().map((kind) => totals.names.list[nameOfKind(kind)]);
  const unseen = codes?.filter((code) => !seen.includes(code)) ?? [];
  if (seen.length === 0) report.warn('no region has any calls');
  else if (unseen.length > 0) report.warn(`no region has the code ${listSome(unseen)}; they have ${listSome(seen)}`);
  return [...new Set(codes ?? seen)].sort(compareCodesNumbersFirst);
}

function headerLine(samples: readonly string[], codes: readonly string[]): string {
  const prefixes = samples.length > 1 ? samples.map((sample) => `${sample}_`) : [''];
  const columns = prefixes.flatMap((prefix) =>
    codes.flatMap((code) => ['count', 'count_valid', 'percent'].map((what) => `${prefix}${what}_${code}`)),
  );
  return `${['chrom', 'start', 'end', 'name', 'strand', ...columns].join('\t')}\n`;
}
