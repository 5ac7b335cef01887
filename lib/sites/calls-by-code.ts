// Views of a table for tools that take each site's calls one modification code at a time.
import { InputError } from '../io/errors.js';
import { type Reporter, skipOutOf } from '../io/reporter.js';
import { type Batch, type Batches, filterRows } from '../table/batch.js';
import { columnName, fieldOffsets, type Table } from '../table/header.js';
import { codeOf } from '../table/names.js';
import { foldMotifs } from './fold-motifs.js';

export interface CallRules {
  readonly samples: readonly string[];
  /** A sample's row with less valid coverage counts as absent. */
  readonly leastValid: number;
  /** The flag that set `leastValid`. */
  readonly coverageFlag: string;
  readonly report: Reporter;
}

/**
 * Leaves `mod` and `valid` for each of the samples, names each row by its code alone, and drops rows in which no sample
 * has calls. A site in several motifs counts once. The rows of a position must be in one batch.
 */
export function callsByCode(table: Table, { samples, leastValid, coverageFlag, report }: CallRules): Table {
  const mods = fieldOffsets(table.header, 'mod', samples);
  const valids = fieldOffsets(table.header, 'valid', samples);
  const width = 2 * samples.length;

  // The flag has a default, which may not suit the data.
  const tooShallow = {
    of: 'rows with reads',
    what: `rows below ${coverageFlag} ${leastValid}`,
    remedy: `lower ${coverageFlag} to keep them`,
  };

  function coveredCounts(batch: Batch): Float64Array {
    const { length, counts: source, width: sourceWidth } = batch;
    const counts = new Float64Array(length * width);
    let shallow = 0;
    let covered = 0;
    for (let sample = 0; sample < samples.length; sample++) {
      for (let row = 0, to = 2 * sample; row < length; row++, to += width) {
        const mod = source[row * sourceWidth + mods[sample]];
        const valid = source[row * sourceWidth + valids[sample]];
        if (!(mod >= 0 && mod <= valid)) throw impossibleCounts(batch, row, mod, valid);
        if (valid > 0) covered++;
        if (valid >= leastValid) {
          counts[to] = mod;
          counts[to + 1] = valid;
        } else if (valid > 0) shallow++;
      }
    }
    skipOutOf(report, tooShallow, shallow, covered);
    return counts;
  }

  async function* batches(): Batches {
    for await (const source of foldMotifs(table, report).batches) {
      const codes = source.names.map(codeOf);
      const batch = { ...source, names: codes, width, counts: coveredCounts(source), texts: [] };
      const kept = filterRows(withDistinctNames(batch), (row) => hasCalls(batch, row));
      if (kept) yield kept;
    }
  }
  const columns = samples.flatMap((sample) => ['mod', 'valid'].map((field) => columnName({ sample, field })));
  return { header: { ...table.header, columns }, batches: batches() };
}

function impossibleCounts({ chrom, start }: Batch, row: number, mod: number, valid: number): InputError {
  return new InputError(`the row at ${chrom}:${start[row]} has ${mod} modified calls of ${valid}; check the table`);
}

function hasCalls({ counts, width }: Batch, row: number): boolean {
  for (let at = row * width + 1; at < (row + 1) * width; at += 2) if (counts[at] > 0) return true;
  return false;
}

function withDistinctNames(batch: Batch): Batch {
  const names = [...new Set(batch.names)];
  if (names.length === batch.names.length) return batch;
  const ids = batch.names.map((name) => names.indexOf(name));
  return { ...batch, names, name: batch.name.map((id) => ids[id]) };
}

/** Refuses a table whose rows are not single sites. */
export function singleSites(
  { header, batches }: Table,
  advice = 'give the sites themselves, before any bed-window',
): Table {
  const problem = `the input has regions or runs, not calls at single sites; ${advice}`;
  if (header.rows !== 'sites') throw new InputError(problem);
  async function* checked(): Batches {
    for await (const batch of batches) {
      const { sites, length } = batch;
      for (let row = 0; row < length; row++) if (sites[row] !== 1) throw new InputError(problem);
      yield batch;
    }
  }
  return { header, batches: checked() };
}
