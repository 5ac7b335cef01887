import { InputError, type Place, quote } from '../../io/errors.js';
import { displayName } from '../../io/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { parsePosition } from './position.js';
import { forEachLine } from './side-text.js';

async function forEachRow(
  path: string,
  report: Reporter,
  visit: (words: string[], place: Place, text: string) => void,
): Promise<void> {
  await forEachLine(path, report, (line, place) => {
    const text = line.replaceAll('"', '').trim();
    const words = text.split(/[\s,;]+/).filter(Boolean);
    if (words.length > 0 && !/^(#|sep=)/.test(words[0])) visit(words, place, text);
  });
}

/** `chr1 chr2` or `1,2`, as opposed to a name with its length or a remark. */
function areTwoNames([first, second = '']: readonly string[]): boolean {
  const stemOf = (name: string): string | undefined => /^(.*?)(\d{1,2}|[XYZW]|MT?)$/.exec(name)?.[1];
  return stemOf(first) !== undefined && stemOf(first) === stemOf(second);
}

/** The first word of each line, so that a sizes file or a `.fai` serves too. */
export async function readContigList(path: string, report: Reporter): Promise<Set<string>> {
  const file = displayName(path);
  const contigs = new Set<string>();
  await forEachRow(path, report, (words, place, text) => {
    if (areTwoNames(words) && !/^\S+\t\d+(\t\d+)*$/.test(text))
      throw new InputError(`${quote(text)} seems to be several contigs; write one name a line`, place);
    contigs.add(words[0]);
  });
  if (contigs.size === 0) throw new InputError('lists no contigs; write one name a line', { file });
  return contigs;
}

/** A sizes file or a `.fai`: a name and a length on each line. */
export async function readContigSizes(path: string, report: Reporter): Promise<Map<string, number>> {
  const file = displayName(path);
  const sizes = new Map<string, number>();
  let total = 0;
  await forEachRow(path, report, ([contig, size = ''], place, text) => {
    if (sizes.size === 0 && /^(\w*_)?(size|length|len)$/i.test(size)) return;
    // Split at its separator, 600,000 would be 600.
    const grouped = /^[^\s,;]+[\s,;]+(\d{1,3}((?!\t)[\s,]\d{3})+)([\t,;]|$)/.exec(text)?.[1];
    const length = parsePosition(grouped ?? size, 'contig length', place);
    if (/^total:?$/i.test(contig) && length === total) return;
    if (sizes.has(contig)) throw new InputError(`${quote(contig)} is listed twice`, place);
    sizes.set(contig, length);
    total += length;
  });
  if (sizes.size === 0) throw new InputError('lists no contigs; write a name and a length on each line', { file });
  return sizes;
}
