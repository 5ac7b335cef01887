// A list of positions to analyse: pixy's sites file, which counts from 1, or a BED.
import { InputError, type Place, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { DisjointSpans } from '../../table/span-set.js';
import { refuseOtherKinds } from '../text/file-kinds.js';
import { parsePosition } from './position.js';
import { RegionParser } from './region-parser.js';
import { Regions } from './regions.js';
import { forEachLine, opened } from './side-text.js';

export interface SiteList {
  readonly file: string;
  readonly byContig: ReadonlyMap<string, DisjointSpans>;
}

/** A spreadsheet may quote cells, and leave empty ones at the end of a row. */
function cellsOf(line: string): string[] {
  const bare = line.replaceAll('"', '').replace(/[\s,;]+$/, '').trimStart(); // prettier-ignore
  return bare.split(bare.includes('\t') ? /\s*\t\s*/ : /\s*[,;]\s*|\s+/);
}

/** The first row decides: two columns are positions, and more are a BED. Rows may come in any order, and repeat. */
export async function readSiteList(path: string, report: Reporter): Promise<SiteList> {
  const input = await opened(path);
  const file = input.name;
  refuseOtherKinds(input, 'positions');
  const regions = new RegionParser(new Regions(file), report);
  const positions = new Map<string, number[]>();
  let kind: 'positions' | 'bed' | undefined;

  function addPosition(cells: readonly string[], place: Place): void {
    if (cells.length !== 2)
      throw new InputError(`${quote(cells.join(' '))} is not a contig and a position, as the rows above are`, place);
    const position = parsePosition(cells[1], 'position', place);
    if (position === 0) throw new InputError('positions count from 1 here; for 0-based starts, give a BED', place);
    const list = positions.get(cells[0]);
    if (list) list.push(position - 1);
    else positions.set(cells[0], [position - 1]);
  }

  await forEachLine(input, report, (line, place) => {
    const cells = kind === 'bed' ? [] : cellsOf(line);
    const isComment = /^(#|$)/.test(cells.at(0) ?? '');
    if (!isComment && cells.slice(1).some((cell) => /^[-+]?\d/.test(cell)))
      kind ??= cells.length > 2 ? 'bed' : 'positions';
    if (kind !== 'positions') regions.addLine(line, place);
    else if (!isComment) addPosition(cells, place);
  });
  if (kind === undefined) throw new InputError('lists no sites; write a contig and a position on each line', { file });
  if (kind === 'bed') return { file, byContig: regions.finish().spansByContig() };
  return { file, byContig: new Map([...positions].map(([chrom, list]) => [chrom, runsOf(list)])) };
}

/** A list may have millions of positions, so they do not become objects. */
function runsOf(positions: readonly number[]): DisjointSpans {
  const sorted = Uint32Array.from(positions).sort();
  return {
    starts: sorted.filter((position, at) => at === 0 || position > sorted[at - 1] + 1),
    ends: sorted
      .filter((position, at) => at + 1 === sorted.length || sorted[at + 1] > position + 1)
      .map((last) => last + 1),
  };
}
