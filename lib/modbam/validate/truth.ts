// Reads the BED file that gives modbam-validate the true state of each site.
import { readRegions } from '../../formats/side-files/regions-bed.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { NO_STRAND } from '../../table/batch.js';
import { primaryBase } from '../../table/codes.js';
import type { DisjointSpans } from '../../table/span-set.js';
import { BASES, CANONICAL, type Code, codeFrom, codeName } from '../calls/codes.js';

/** The spans of one strand of a contig, each with its true state. */
export interface TruthSpans extends DisjointSpans {
  readonly codes: readonly Code[];
}

export interface Truth {
  readonly file: string;
  /** The spans, by contig and then by strand. */
  readonly spans: ReadonlyMap<string, readonly TruthSpans[]>;
  readonly codes: ReadonlySet<Code>;
}

export async function readTruth(path: string, report: Reporter): Promise<Truth> {
  const regions = await readRegions(path, report);
  const { file, start, end } = regions;
  const bad = (region: number, problem: string): InputError =>
    new InputError(`the row for ${regions.chromOf(region)}:${start[region]}-${end[region]} ${problem}`, { file });
  const codes = start.map((_, region) => {
    const name = regions.extras.at(0)?.[region] ?? '';
    const code = name === '-' ? CANONICAL : codeFrom(name);
    if (code === undefined)
      throw bad(region, `has ${quote(name)} in column 4; give a modification code, or - for canonical`);
    if (regions.strand[region] === NO_STRAND) throw bad(region, 'has no strand; give + or - in column 6');
    return code;
  });

  const spansOf = (rows: number[]): TruthSpans => {
    const merged: { start: number; end: number; code: Code }[] = [];
    for (const row of rows.sort((a, b) => start[a] - start[b])) {
      const last = merged.at(-1);
      if (!last || last.end <= start[row]) merged.push({ start: start[row], end: end[row], code: codes[row] });
      else if (last.code === codes[row]) last.end = Math.max(last.end, end[row]);
      else throw bad(row, `contradicts another, which has ${codeName(last.code)}; keep one of them`);
    }
    return {
      starts: Uint32Array.from(merged, (span) => span.start),
      ends: Uint32Array.from(merged, (span) => span.end),
      codes: merged.map(({ code }) => code),
    };
  };
  const byStrand = (rows: number[]): TruthSpans[] =>
    [0, 1].map((strand) => spansOf(rows.filter((row) => regions.strand[row] === strand)));
  return {
    file,
    spans: new Map([...regions.byContig()].map(([chrom, rows]) => [chrom, byStrand(rows)])),
    codes: new Set(codes),
  };
}

/** The base that the truth is about. */
export function baseOfTruth(truths: readonly Truth[], given: string | undefined): number {
  const implied = truths.flatMap(({ codes }) => [...codes].flatMap((code) => primaryBase(codeName(code)) ?? []));
  const bases = new Set([...implied, ...(given === undefined ? [] : [given])]);
  if (bases.size === 0)
    throw new UsageError('the codes of the truth do not say which base they are on; give --canonical-base');
  if (bases.size > 1)
    throw new InputError(
      `the truth and --canonical-base must be about one base, not ${listSome(bases)}; validate each apart`,
    );
  return BASES.indexOf([...bases][0]);
}
