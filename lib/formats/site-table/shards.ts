// The one check that the parts of a table belong together, whether they come as operands or were joined with cat.
import type { Header, Meta } from '../../table/header.js';
import { parseMetaLines } from './preamble.js';

/** The `##` lines that say what the rows are. A gathered table has the first part's, so all parts must agree in them. */
const ROW_LABELS = ['rows', 'strands', 'context', 'stat', 'mask', 'population', 'heterozygosity', 'projection'];

export const labelsOf = ({ rows, meta }: Header): Meta[] => [['rows', rows], ...meta];

/** Why a part cannot follow the first one, if it cannot. */
export function shardProblem(part: readonly Meta[], first: readonly Meta[], firstName: string): string | undefined {
  for (const key of ROW_LABELS) {
    const [here, there] = [part, first].map((meta) => meta.flatMap(([name, value]) => (name === key ? [value] : [])));
    if (here.join('\n') === there.join('\n')) continue;
    const stated = (values: string[]): string => (values.length === 1 ? `##${key}=${values[0]}` : `no ##${key} line`);
    const problem =
      Math.max(here.length, there.length) > 1
        ? `has other ##${key} lines than ${firstName}`
        : `has ${stated(here)} where ${firstName} has ${stated(there)}`;
    return `${problem}, so they are not parts of one table; make them alike, or run each by itself`;
  }
  return undefined;
}

/** Follows the comments among a table's rows, where cat leaves the `##` lines of each later part. */
export class JoinedParts {
  private comments: string[] = [];

  constructor(private readonly first: readonly Meta[]) {}

  addComment(line: string): void {
    if (line.startsWith('##')) this.comments.push(line);
  }

  /** Call it at a repeated header line. */
  problem(): string | undefined {
    const part = parseMetaLines(this.comments.splice(0));
    const problem = part.length > 0 ? shardProblem(part, this.first, 'the one above') : undefined;
    return problem && `a table starts here that ${problem}`;
  }
}
