import { InputError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import type { Batches } from '../table/batch.js';
import { contigLengths, metaValue, type Table } from '../table/header.js';
import { distinctSites, OrderCheck } from '../table/order.js';
import { openTable, type ReadOptions, type Source } from './open-table.js';

/**
 * The one reader: site tables and every per-site format, from files, pipes or `-`. Several inputs with equal columns
 * are read one after another, which is how shards are gathered.
 */
export async function readTable(paths: readonly string[], options: ReadOptions): Promise<Table> {
  const open = async (path: string): Promise<Source> => {
    const source = await openTable(path, options);
    if (source.format !== 'empty') return source;
    throw new InputError('has no rows and no header; check the command that wrote it', { file: source.file });
  };
  const first = await open(paths[0]);
  if (paths.length === 1) return first;
  const { header } = first;

  async function* gathered(): Batches {
    const lengths = contigLengths(header);
    const order = new OrderCheck();
    for (const [index, path] of paths.entries()) {
      const source = index === 0 ? first : await open(path);
      checkAlike(source, first);
      checkLengths(source, lengths, options.report);
      for await (const batch of source.batches) {
        const problem = header.rows === 'sites' && order.firstProblem(batch)?.problem;
        if (problem) throw new InputError(`${problem}; give the shards in genome order`, { file: source.file });
        yield batch;
      }
    }
  }
  return { header, batches: header.rows === 'sites' ? distinctSites(gathered(), 'the shards') : gathered() };
}

function checkAlike({ header, file }: Source, first: Source): void {
  if (header.columns.join('\t') !== first.header.columns.join('\t')) {
    const advice = 'join samples with pileup-merge, and the pieces of one bedMethyl with cat';
    throw new InputError(`its columns differ from those of ${first.file}; ${advice}`, { file });
  }
  if (header.rows !== first.header.rows || metaValue(header, 'strands') !== metaValue(first.header, 'strands')) {
    throw new InputError(`its ##rows or ##strands line differs from that of ${first.file}`, { file });
  }
}

/** The header has been handed on by now, so what only a later shard declares is lost. */
function checkLengths({ header, file }: Source, kept: ReadonlyMap<string, number>, report: Reporter): void {
  for (const [chrom, length] of contigLengths(header)) {
    const first = kept.get(chrom);
    if (first === undefined) {
      report.warn(
        "only the first shard's contig lengths are kept, and it lacks some; give bed-window --genome-sizes to cut their last windows",
      );
    } else if (first !== length) {
      throw new InputError(
        `${chrom} has ${length} bases here and ${first} in the first shard; they are of different genomes`,
        { file },
      );
    }
  }
}
