// Reads the positions and counts of a block of rows, as a layout describes them.
import { type Batch, NO_STRAND } from '../../table/batch.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { LineReader } from '../text/line-reader.js';
import type { RowBlock } from '../text/row-block.js';
import type { Layout } from './layouts.js';

/** -1 for anything but one of the symbols, which come in threes: plus, minus and none. */
export function strandOf(text: string, symbols: string): number {
  return text.length === 1 ? symbols.indexOf(text) % 3 : -1;
}

/** Whether both strands of a CpG are in one row, judging by the first. */
export function mergesStrands(
  row: LineReader,
  { alwaysMergesStrands, strand, end, position, firstBase }: Layout,
): boolean {
  if (alwaysMergesStrands) return true;
  if (strand) return strandOf(row.text(strand.field), strand.symbols) === NO_STRAND;
  return end !== undefined && row.position(end.field) - row.position(position) + firstBase > 1;
}

export function readPositions(rows: RowBlock, layout: Layout, { start, end, sites, length }: Batch): void {
  const { firstBase, title } = layout;
  const mostBases = layout.end?.mostBases ?? 0;
  rows.positions(layout.position, start);
  if (layout.end) rows.positions(layout.end.field, end);
  for (let row = 0; row < length; row++) {
    const site = start[row] - firstBase;
    if (site < 0)
      rows.at(row).failField(layout.position, 'a 1-based position; if the file is 0-based, say so with --format');
    if (site >= MAX_POSITION) rows.at(row).fail(`the site ends past the limit of ${MAX_POSITION}`);
    if (mostBases > 0 && (end[row] <= site || end[row] - site > mostBases)) {
      rows.at(row).fail(`columns 2 and 3 are not one site of ${title}; check --format`);
    }
    if (layout.areWholeCpGs && row > 0 && site === start[row - 1] + 1)
      rows.at(row).fail(`this row is one base from the last, which cannot be in ${title}; check --format`);
    start[row] = site;
    end[row] = site + 1;
  }
  sites.fill(1);
}

export function readCounts(rows: RowBlock, layout: Layout, batch: Batch): void {
  const { counts, width, length } = batch;
  const { field, outOf } = layout.mod;
  const fieldCount = rows.at(0).count;
  for (const part of layout.valid) if (part < fieldCount) rows.addWholes(part, counts, 1, width);
  if (outOf === undefined) rows.addWholes(field, counts, 0, width);
  else readShares(rows, layout, batch);

  for (let row = 0, at = 0; row < length; row++, at += width) {
    if (counts[at] <= counts[at + 1]) continue;
    rows
      .at(row)
      .fail(`${counts[at]} modified calls of ${counts[at + 1]} valid ones; is the format really ${layout.title}?`);
  }
  if (width === 2) return;
  layout.details?.forEach((detail, index) => {
    if (detail >= 0 && detail < fieldCount) rows.addWholes(detail, counts, 2 + index, width);
  });
  if (!layout.details) for (let at = 0; at < counts.length; at += width) counts[at + 2] = counts[at + 1] - counts[at];
}

function readShares(
  rows: RowBlock,
  { mod: { field, outOf = 1 }, title }: Layout,
  { counts, width, length }: Batch,
): void {
  for (let row = 0; row < length; row++) {
    const valid = counts[row * width + 1];
    // The share may be `nan` where nothing is covered.
    const share = valid === 0 ? 0 : rows.at(row).number(field);
    if (share < 0 || share > outOf)
      rows.at(row).failField(field, `between 0 and ${outOf}; is the format really ${title}?`);
    counts[row * width] = Math.round((valid * share) / outOf);
  }
}
