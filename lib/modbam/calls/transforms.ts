// What is done to a read's probabilities before any call is made.
import { ABSENT, type CallGroup, hasCalls } from './call-group.js';
import { ascending, type Code } from './codes.js';
import { excessOf } from './overfull.js';

export interface EdgeFilter {
  /** The number of bases to drop at each end of the read as it was sequenced. */
  readonly start: number;
  readonly end: number;
  /** Whether to keep the ends and drop the middle instead. */
  readonly isInverted: boolean;
}

export interface Transforms {
  readonly edges?: EdgeFilter;
  readonly ignore?: Code;
  /** For each target code, the codes whose probabilities are added to it. */
  readonly conversions?: ReadonlyMap<Code, readonly Code[]>;
}

/** Changes the groups in place, and gives those that still have calls. */
export function transform(
  groups: CallGroup[],
  readLength: number,
  { edges, ignore, conversions }: Transforms,
): CallGroup[] {
  for (const group of groups) {
    if (edges) filterEdges(group, readLength, edges);
    if (ignore !== undefined) ignoreCode(group, ignore);
    if (conversions) for (const [target, sources] of conversions) convertCodes(group, sources, target);
  }
  return edges ? groups.filter(hasCalls) : groups;
}

/** Whether the filter keeps a call at this position of a read of this length. */
export function passesEdges({ start, end, isInverted }: EdgeFilter, position: number, length: number): boolean {
  return length > Math.max(start, end) && (position >= start && position < length - end) !== isInverted;
}

function filterEdges(group: CallGroup, length: number, edges: EdgeFilter): void {
  const { positions } = group;
  group.keep((call) => passesEdges(edges, positions[call], length));
}

/** Shares the code's probability equally among the other codes and canonical, as far as the others leave room for it. */
function ignoreCode(group: CallGroup, code: Code): void {
  const { probabilities, codes, count } = group;
  const ignored = codes.indexOf(code);
  if (ignored < 0) return;
  for (let call = 0, row = 0; call < count; call++, row += codes.length) {
    if (probabilities[row + ignored] <= 0) continue;
    const end = row + codes.length;
    let shares = 0;
    for (let at = row; at < end; at++) if (probabilities[at] !== ABSENT) shares++;
    const freed = Math.max(0, probabilities[row + ignored] - excessOf(probabilities, call, codes.length));
    const share = Math.fround(freed / shares);
    for (let at = row; at < end; at++) if (probabilities[at] !== ABSENT) probabilities[at] += share;
  }
  group.setCodes(codes.filter((other) => other !== code));
}

function convertCodes(group: CallGroup, sources: readonly Code[], target: Code): void {
  if (!sources.some((code) => group.codes.includes(code))) return;
  if (!group.codes.includes(target)) group.setCodes([...group.codes, target].sort(ascending));
  const { probabilities, codes, count } = group;
  const columns = [...codes.keys()].filter((column) => codes[column] !== target && sources.includes(codes[column]));
  const to = codes.indexOf(target);
  for (let row = 0; row < count * codes.length; row += codes.length) {
    let sum = 0;
    let hasSource = false;
    for (const column of columns) {
      if (probabilities[row + column] === ABSENT) continue;
      sum += probabilities[row + column];
      probabilities[row + column] = ABSENT;
      hasSource = true;
    }
    if (hasSource) probabilities[row + to] = Math.max(0, probabilities[row + to]) + sum;
  }
  group.dropUnusedCodes();
}
