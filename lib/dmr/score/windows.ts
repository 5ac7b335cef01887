// Writes the table of dmr-score that has a row for each window. It has the columns of the table of regions.
import { dmrHeaderLine } from '../../formats/dmr/modkit.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { type Loss, type Reporter, skipOutOf } from '../../io/reporter.js';
import { sumTiles } from '../../sites/window/sum-windows.js';
import { NO_STRAND } from '../../table/batch.js';
import type { Table } from '../../table/header.js';
import { Names } from '../../table/names.js';
import type { EffectColumns } from './count-columns.js';
import { RegionScorer } from './regions.js';
import type { Group } from './samples.js';

const ONE_SIDED: Loss = {
  of: 'windows',
  what: 'windows in which only one side has calls',
  remedy: 'check that both sides are of one genome, or use wider windows',
};

export interface WindowOptions extends EffectColumns {
  readonly size: number;
  readonly header: boolean;
  readonly report: Reporter;
}

export async function* scoreWindows(
  calls: Table,
  groups: readonly Group[],
  { size, header, report, ...effect }: WindowOptions,
): AsyncGenerator<Uint8Array> {
  const names = new Names();
  const scorer = new RegionScorer(groups, names, effect);
  const headerLine = dmrHeaderLine({ rows: 'regions', cohenH: effect.cohenH });
  const out = new TextBuffer().text(header ? headerLine : '');
  let [seen, written] = [0, 0];
  for await (const sums of sumTiles(calls, { size }, { stranded: false, names })) {
    for (const sum of sums) {
      seen++;
      if (!scorer.load(sum)) continue;
      written++;
      scorer.write(out, { chrom: sum.chrom, start: sum.start, end: sum.end, strand: NO_STRAND });
      if (out.isFull) yield out.take();
    }
  }
  skipOutOf(report, ONE_SIDED, seen - written, seen);
  // An empty pipe would mean failure to the next tool.
  if (written === 0 && !header) out.text(headerLine);
  yield out.take();
}
