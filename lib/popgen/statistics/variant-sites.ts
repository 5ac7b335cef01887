// A statistic that rests on a few variant sites is noisy, and shows as a false peak. This counts them, and blanks it.
import type { Cell, FromTotals, RatioTable } from '../../formats/popgen/ratio-table.js';
import type { Reporter } from '../../io/reporter.js';
import type { Header } from '../../table/header.js';
import { FIELDS } from '../diversity/columns.js';
import { absentColumns, type Line, type Report, termsIn } from './terms.js';

export interface VariantOptions {
  /** Whether to add a column with their number. */
  readonly variantSites: boolean;
  readonly minSites?: number;
}

export function withVariantSites(
  { columns, lines }: Report,
  header: Header,
  options: VariantOptions,
  report: Reporter,
): RatioTable {
  const { variantSites, minSites = 0 } = options;
  if (!variantSites && minSites === 0) return { columns, lines: lines.map(({ cells }) => cells) };
  const terms = termsIn(header, FIELDS.variants);
  const cause = `values that rest on fewer than ${minSites} variant sites, and wrote NaN for them`;
  function blank(): number {
    report.skip(cause);
    return NaN;
  }

  function cellsOf({ cells, restsOn }: Line): Cell[] {
    const counts = restsOn.flatMap((owner) => terms.get(owner) ?? []);
    if (counts.length < restsOn.length) throw absentColumns(FIELDS.variants[0], 'variants');
    const fewest: FromTotals = (totals) => Math.min(...counts.map((count) => count(totals)));
    const blanked = cells.map((cell): Cell => {
      if (typeof cell === 'string' || 'sum' in cell) return cell;
      return { statistic: (totals) => (fewest(totals) < minSites ? blank() : cell.statistic(totals)) };
    });
    return variantSites ? [...blanked, { sum: fewest }] : blanked;
  }
  return { columns: variantSites ? [...columns, ...FIELDS.variants] : columns, lines: lines.map(cellsOf) };
}
