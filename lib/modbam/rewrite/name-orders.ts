// Lets modbam-repair walk through two files that are sorted by read name, without knowing which program sorted them.
import type { BamRecord } from '../../formats/bam/record.js';
import { InputError } from '../../io/errors.js';
import { compareText } from '../../table/names.js';
import type { Reads } from '../reads/reads.js';

/**
 * The ways in which files may be sorted by name, less those that their records have ruled out. Headers do not tell:
 * Picard sorts by bytes and samtools by numbers, and releases of samtools differ over leading zeros.
 */
export class NameOrders {
  private orders = [compareText, naturalOrder(false), naturalOrder(true)];

  /** Whether `later` can come at or after `earlier`. */
  mayFollow(later: string, earlier: string): boolean {
    return later === earlier || this.orders.some((order) => order(earlier, later) <= 0);
  }

  /** Gives each record with its name, and fails once the records have ruled out every order. */
  async *checked(reads: Reads): AsyncGenerator<[string, BamRecord], void> {
    let previous = '';
    for await (const records of reads.records()) {
      for (const record of records) {
        const { name } = record;
        this.orders = this.orders.filter((order) => order(previous, name) <= 0);
        if (this.orders.length === 0) {
          const problem = `is not sorted by name as the other file is: ${name} follows ${previous}`;
          throw new InputError(`${problem}; sort both with samtools sort -n`, { file: reads.name });
        }
        yield [(previous = name), record];
      }
    }
  }
}

/** Runs of digits compare as numbers. */
function naturalOrder(moreZerosFirst: boolean): (a: string, b: string) => number {
  const number = /0*(\d+)/y;
  const numberAt = (text: string, at: number): RegExpExecArray | null => {
    number.lastIndex = at;
    return number.exec(text);
  };
  const compareNumbers = (a: RegExpExecArray, b: RegExpExecArray): number =>
    a[1].length - b[1].length || compareText(a[1], b[1]) || (moreZerosFirst ? b[0].length - a[0].length : 0);
  return (a, b) => {
    let [inA, inB] = [0, 0];
    while (inA < a.length && inB < b.length) {
      const [first, second] = [numberAt(a, inA), numberAt(b, inB)];
      const difference = first && second ? compareNumbers(first, second) : compareText(a[inA], b[inB]);
      if (difference !== 0) return difference;
      inA += first?.[0].length ?? 1;
      inB += second?.[0].length ?? 1;
    }
    return a.length - inA - (b.length - inB);
  };
}
