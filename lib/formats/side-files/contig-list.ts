import { InputError, type Place, quote } from '../../io/errors.js';
import { openInput } from '../../io/read/input.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { refuseOtherKinds } from '../text/file-kinds.js';
import { parsePosition } from './position.js';
import { forEachLine } from './side-text.js';

/** A start and a later end. A `.fai` can look so too, but then has the bases and the bytes of a line. */
function isRegion(words: readonly string[]): boolean {
  const [, start, end, lineBases, lineBytes] = words.map(Number);
  return start < end && ![0, 1, 2].includes(lineBytes - lineBases);
}

async function forEachRow(
  path: string,
  report: Reporter,
  visit: (words: string[], place: Place, text: string) => void,
): Promise<void> {
  const input = await openInput(path);
  refuseOtherKinds(input, 'contig names');
  let rows = 0;
  await forEachLine(input, report, (line, place) => {
    const text = line.replaceAll('"', '').trim();
    const words = text.split(/[\s,;]+/).filter(Boolean);
    if (words.length === 0 || /^(#|sep=)/.test(words[0])) return;
    // The first row may be a header, and 1,2,3 is more likely three names.
    if (rows++ < 2 && isRegion(words) && !/^\d+,\d+,/.test(text))
      throw new InputError('holds regions, where whole contigs are expected; give a list of names, or a .fai', place);
    visit(words, place, text);
  });
}

/** `chr1 chr2` or `1,2`, as opposed to a name with its length or a remark. */
function areTwoNames([first, second = '']: readonly string[]): boolean {
  const stemOf = (name: string): string | undefined => /^(.*?)(\d{1,2}|[XYZW]|MT?)$/.exec(name)?.[1];
  return stemOf(first) !== undefined && stemOf(first) === stemOf(second);
}

/** The first word of each line, so that a sizes file or a `.fai` serves too. */
async function contigNames(path: string, report: Reporter): Promise<Set<string>> {
  const contigs = new Set<string>();
  await forEachRow(path, report, (words, place, text) => {
    if (areTwoNames(words) && !/^\S+\t\d+(\t\d+)*$/.test(text))
      throw new InputError(`${quote(text)} seems to be several contigs; write one name a line`, place);
    contigs.add(words[0]);
  });
  return contigs;
}

export async function readContigList(path: string, report: Reporter): Promise<Set<string>> {
  const contigs = await contigNames(path, report);
  if (contigs.size === 0) throw new InputError('lists no contigs; write one name a line', { file: displayName(path) });
  return contigs;
}

/** Reads contigs to leave out, of which there may rightly be none. */
export async function readContigListOrNone(path: string, report: Reporter): Promise<Set<string>> {
  const contigs = await contigNames(path, report);
  if (contigs.size === 0) report.warn(`${displayName(path)}: lists no contigs`);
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
