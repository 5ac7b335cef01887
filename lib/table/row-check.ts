// The rules that every row of a table must meet, whichever reader made it.
import { quote } from '../io/errors.js';
import type { Batch } from './batch.js';
import { columnName, countColumns, type Header } from './header.js';
import { OrderCheck, type RowProblem } from './order.js';

/** Where a sample has its mod and its valid among a row's counts. */
export interface CountPair {
  readonly sample: string;
  readonly mod: number;
  readonly valid: number;
}

export function badCountsProblem(sample: string, mod: number, valid: number): string {
  return `sample ${quote(sample)} has mod ${mod} and valid ${valid}; mod must lie between 0 and valid`;
}

/** What every reader of a site table checks, batch after batch: spans, order, and that mod lies within valid. */
export class RowCheck {
  private readonly order = new OrderCheck();
  readonly pairs: readonly CountPair[];

  constructor(private readonly header: Header) {
    const counts = countColumns(header);
    const offsets = new Map(counts.map((column, offset) => [columnName(column), offset]));
    this.pairs = counts.flatMap(({ sample, field }, mod) => {
      const valid = field === 'mod' ? offsets.get(columnName({ sample, field: 'valid' })) : undefined;
      return valid === undefined ? [] : [{ sample, mod, valid }];
    });
  }

  firstProblem(batch: Batch): RowProblem | undefined {
    return this.placeProblem(batch) ?? this.countProblem(batch);
  }

  /** Checks all but the counts, for a reader that checks those as it copies them. */
  placeProblem(batch: Batch): RowProblem | undefined {
    return this.spanProblem(batch) ?? this.orderProblem(batch);
  }

  private spanProblem({ start, end, sites, length }: Batch): RowProblem | undefined {
    const areSites = this.header.rows === 'sites';
    for (let row = 0; row < length; row++) {
      const bases = end[row] - start[row];
      if (bases < 0) return { row, problem: `the row ends at ${end[row]}, before its start at ${start[row]}` };
      if (areSites && (sites[row] !== bases || bases === 0)) {
        return {
          row,
          problem: `the row has ${sites[row]} sites in ${bases} bases; a table of totals needs the line ##rows=regions`,
        };
      }
    }
    return undefined;
  }

  private orderProblem(batch: Batch): RowProblem | undefined {
    const disorder = this.header.rows === 'sites' ? this.order.firstProblem(batch) : undefined;
    return disorder && { ...disorder, problem: `${disorder.problem}; sort the rows with sort -k1,1 -k2,2n` };
  }

  private countProblem({ counts, width, length }: Batch): RowProblem | undefined {
    for (const pair of this.pairs) {
      const toValid = pair.valid - pair.mod;
      for (let row = 0, at = pair.mod; row < length; row++, at += width) {
        const mod = counts[at];
        const valid = counts[at + toValid];
        if (mod < 0 || mod > valid) return { row, problem: badCountsProblem(pair.sample, mod, valid) };
      }
    }
    return undefined;
  }
}
