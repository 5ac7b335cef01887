import { InputError, quote } from '../../io/errors.js';
import { displayName } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { forEachLine } from './side-text.js';

async function forEachRow(
  path: string,
  report: Reporter,
  visit: (cells: string[], line?: number) => void,
): Promise<void> {
  await forEachLine(path, report, (text, { line }) => {
    const cells = text
      .replaceAll('"', '')
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (cells.length > 0 && !cells[0].startsWith('#')) visit(cells, line);
  });
}

/** The first word of each line, so that a sizes file or a `.fai` serves too. */
export async function readContigList(path: string, report: Reporter): Promise<Set<string>> {
  const file = displayName(path);
  const contigs = new Set<string>();
  await forEachRow(path, report, ([contig]) => contigs.add(contig));
  if (contigs.size === 0) throw new InputError('lists no contigs; write one name a line', { file });
  return contigs;
}

/** A sizes file or a `.fai`: a name and a length on each line. */
export async function readContigSizes(path: string, report: Reporter): Promise<Map<string, number>> {
  const file = displayName(path);
  const sizes = new Map<string, number>();
  let rows = 0;
  await forEachRow(path, report, ([contig, size = ''], line) => {
    const isHeader = rows++ === 0 && /^(size|length)$/i.test(size);
    if (isHeader) return;
    if (!/^\d+$/.test(size)) throw new InputError(`${quote(size)} is not a contig length`, { file, line });
    if (sizes.has(contig)) throw new InputError(`${quote(contig)} is listed twice`, { file, line });
    sizes.set(contig, Number(size));
  });
  if (sizes.size === 0) throw new InputError('lists no contigs; write a name and a length on each line', { file });
  return sizes;
}
