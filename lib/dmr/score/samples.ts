// Opens the samples to compare: files, or columns of one site table.
import { readTable } from '../../formats/read-table.js';
import { InputError, UsageError } from '../../io/errors.js';
import { displayName } from '../../io/read/raw-input.js';
import type { Reporter } from '../../io/reporter.js';
import { mergePileups } from '../../sites/merge/merge.js';
import type { Batches } from '../../table/batch.js';
import { fieldOffsets, type Table } from '../../table/header.js';

/** One side of a comparison. */
export interface Group {
  readonly name: string;
  /** Indexes into the samples. */
  readonly members: readonly number[];
}

export interface Samples {
  readonly table: Table;
  readonly names: readonly string[];
  /** The contigs on which each sample has calls, complete once the table has been read. */
  readonly contigs: readonly ReadonlySet<string>[];
}

/** Each sample is named by its path. */
export async function openFiles(paths: readonly string[], threads: number, report: Reporter): Promise<Samples> {
  const names = paths.map(displayName);
  const table = await mergePileups(paths, { names, threads, report, details: true }).catch((error: unknown) => {
    // The merge's only complaint about usage is that the names do not fit the samples.
    if (!(error instanceof UsageError)) throw error;
    throw new InputError('one of the files holds several samples; give it as an operand, and name its samples instead');
  });
  return watchContigs(table, names);
}

export async function openColumns(
  inputs: readonly string[],
  names: readonly string[],
  report: Reporter,
): Promise<Samples> {
  return watchContigs(await readTable(inputs, { report }), names);
}

function watchContigs({ header, batches }: Table, names: readonly string[]): Samples {
  const valids = fieldOffsets(header, 'valid', names);
  const contigs = names.map(() => new Set<string>());
  async function* watched(): Batches {
    for await (const batch of batches) {
      const { chrom, counts, width } = batch;
      contigs.forEach((seen, sample) => {
        let at = valids[sample];
        while (at < counts.length && counts[at] === 0) at += width;
        if (at < counts.length) seen.add(chrom);
      });
      yield batch;
    }
  }
  return { table: { header, batches: watched() }, names, contigs };
}
