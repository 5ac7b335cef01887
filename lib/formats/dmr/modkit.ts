// The tables of dmr-score and dmr-segment, which are those of `modkit dmr`. A header is optional.

export interface DmrLayout {
  readonly rows: 'regions' | 'sites' | 'segments';
  /** Only a table of sites has columns for replicates. `matched`: both groups have the same number of samples. */
  readonly replicates?: 'unmatched' | 'matched';
  /** Whether the table has the columns that versions of modkit after 0.4.4 add. */
  readonly cohenH: boolean;
}

export const SEGMENT_STATES = ['same', 'different'] as const;

/** `a` and `b` are the names of the two sides. `effect_size` is a minus b, and `pct_modified` is a fraction. */
export function dmrColumns({ rows, replicates, cohenH }: DmrLayout, [a, b]: readonly string[] = ['a', 'b']): string[] {
  const both = (suffix: string): string[] => [`${a}_${suffix}`, `${b}_${suffix}`];
  const columns = ['chrom', 'start', 'end', 'name', 'score'];
  if (rows === 'segments') columns.push('num_sites', ...both('counts'));
  else columns.push('strand', `${a}_counts`, `${a}_total`, `${b}_counts`, `${b}_total`);
  columns.push(...both('mod_percentages'), ...both('pct_modified'));
  if (rows === 'sites') columns.push('map_pvalue');
  if (rows !== 'regions' || cohenH) columns.push('effect_size');
  if (replicates) columns.push('balanced_map_pvalue', 'balanced_effect_size', 'pct_a_samples', 'pct_b_samples');
  if (replicates === 'matched') columns.push('replicate_map_pvalues', 'replicate_effect_sizes');
  if (cohenH) columns.push('cohen_h', 'cohen_h_low', 'cohen_h_high');
  return columns;
}

/** The versions that have Cohen's h also start their header with `#`. */
export function dmrHeaderLine(layout: DmrLayout, names?: readonly string[]): string {
  return `${layout.cohenH ? '#' : ''}${dmrColumns(layout, names).join('\t')}\n`;
}

const LAYOUTS = [false, true].flatMap((cohenH): DmrLayout[] => [
  { rows: 'regions', cohenH },
  { rows: 'sites', cohenH },
  { rows: 'sites', replicates: 'unmatched', cohenH },
  { rows: 'sites', replicates: 'matched', cohenH },
  { rows: 'segments', cohenH },
]);

/** The layout of a row of data, if it has one. Sites and segments can both have 16 columns; only sites have a strand. */
export function recogniseDmrLayout(cells: readonly string[]): DmrLayout | undefined {
  const hasStrand = /^[-+.]$/.test(cells.at(5) ?? '');
  const counts = hasStrand ? [cells.at(6), cells.at(8)] : [cells.at(6), cells.at(7)];
  if (!counts.every((cell) => /^(\.$|[^:]+:\d)/.test(cell ?? ''))) return undefined;
  return LAYOUTS.find(
    (layout) => hasStrand === (layout.rows !== 'segments') && dmrColumns(layout).length === cells.length,
  );
}
