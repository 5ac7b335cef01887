// Each sample's methylation in and around the rows of the table of hits.
import { listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { primaryBase } from '../../table/codes.js';
import { requireSamples, type Table } from '../../table/header.js';
import { MAX_POSITION } from '../../table/limits.js';
import { codeOf } from '../../table/names.js';
import type { Span } from '../../table/region.js';
import { SpanIndex } from '../../table/span-index.js';
import { sumCalls } from '../calls.js';
import type { Row } from './findings.js';

/** The left flank, the row and the right flank are cut into so many equal steps, so that none straddles the row's edge. */
const PART_STEPS = [6, 12, 6];
const STEPS = PART_STEPS.reduce((sum, steps) => sum + steps);
const LEAST_FLANK = 500;

export interface Calls {
  readonly mod: number;
  readonly valid: number;
}

export interface HitLevels {
  /** Where the steps start, and where the last ends. A short row has steps that are empty. */
  readonly edges: readonly number[];
  /** For each sample of the table, its calls in the row, and in each step. */
  readonly samples: readonly { readonly inRow: Calls; readonly steps: readonly Calls[] }[];
}

export interface Wanted {
  /** The family's code. Without one, all the modifications count. */
  readonly name?: string | undefined;
  readonly rows: readonly Row[];
}

function edgesOf({ start, end }: Span): number[] {
  const flank = Math.max(LEAST_FLANK, (end - start) >> 1);
  const bounds = [Math.max(0, start - flank), start, end, Math.min(MAX_POSITION, end + flank)];
  const starts = PART_STEPS.flatMap((steps, part) =>
    Array.from(
      { length: steps },
      (_, step) => bounds[part] + Math.floor((step * (bounds[part + 1] - bounds[part])) / steps),
    ),
  );
  return [...starts, bounds[PART_STEPS.length]];
}

/** Reads the sites once, for all the families. */
export async function readHitLevels(
  sites: Table,
  file: string,
  families: readonly Wanted[],
  report: Reporter,
): Promise<HitLevels[][]> {
  const all = families.flatMap(({ rows }) => rows);
  const index = new SpanIndex();
  all.forEach((row, hit) => {
    const edges = edgesOf(row);
    for (let step = 0; step < STEPS; step++) {
      const [start, end] = edges.slice(step);
      if (start < end) index.add(hit * (STEPS + 1) + step, row.chrom, [{ start, end }]);
    }
    index.add(hit * (STEPS + 1) + STEPS, row.chrom, [row]);
  });
  const samples = requireSamples(sites.header);
  const owners = { index, count: all.length * (STEPS + 1), what: `${file}: the table of results` };
  const { byCode } = await sumCalls(sites, owners, true, report);

  let hit = 0;
  return families.map(({ name, rows }) => {
    const code = name && codeOf(name);
    // A base's own letter stands for all its modifications, which a table may list one by one.
    const isWanted = (other: string): boolean =>
      !code || (byCode.has(code) ? other === code : primaryBase(other) === code);
    const sums = [...byCode].flatMap(([other, counts]) => (isWanted(other) ? [counts] : []));
    if (sums.length === 0 && byCode.size > 0)
      report.warn(`${file}: has no calls of ${code ?? ''} at the hits, only of ${listSome(byCode.keys())}`);
    const callsOf = (owner: number, sample: number): Calls => {
      const at = 2 * (owner * samples.length + sample);
      // The codes of a site share its coverage.
      return {
        mod: sums.reduce((sum, counts) => sum + counts[at], 0),
        valid: Math.max(0, ...sums.map((counts) => counts[at + 1])),
      };
    };
    return rows.map((row) => {
      const first = hit++ * (STEPS + 1);
      const stepsOf = (sample: number): Calls[] =>
        Array.from({ length: STEPS }, (_, step) => callsOf(first + step, sample));
      return {
        edges: edgesOf(row),
        samples: samples.map((_, sample) => ({ inRow: callsOf(first + STEPS, sample), steps: stepsOf(sample) })),
      };
    });
  });
}
