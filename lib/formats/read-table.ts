// The one reader of tables: it opens each operand in whatever format it has, and joins them as shards.
import { InputError } from '../io/errors.js';
import { statOf, STDIN } from '../io/read/raw-input.js';
import type { Batches } from '../table/batch.js';
import { contigLengths, type Table, withContigLengths } from '../table/header.js';
import { distinctSites, OrderCheck } from '../table/order.js';
import { openTable, type ReadOptions, type Source } from './open-table.js';
import { labelsOf, shardProblem } from './site-table/shards.js';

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
  // A file of one sample is named after it, so a second is another sample. That is said before a sheet is matched.
  if (first.format !== 'table' && statOf(paths[1])?.isFile()) {
    const second = await open(paths[1]);
    await second.close();
    checkAlike(second, first);
  }
  const { sources, lengths } = await survey(first, paths.slice(1), open);
  const isWider = lengths.size > contigLengths(first.header).size;
  const header = isWider ? withContigLengths(first.header, lengths) : first.header;

  async function* gathered(): Batches {
    const order = new OrderCheck();
    for (const waiting of sources) {
      const source = typeof waiting === 'string' ? await open(waiting) : waiting;
      checkAlike(source, first);
      if (addLengths(source, lengths) > 0) {
        const advice = 'give bed-window --genome-sizes to cut their last windows';
        options.report.warn(`${source.file}: declares contig lengths too late for them to be kept; ${advice}`);
      }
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
  const problem = shardProblem(labelsOf(header), labelsOf(first.header), first.file);
  if (problem) throw new InputError(problem, { file });
}

/**
 * Unites the contig lengths of all shards, which must precede the first row. A file is opened again in its turn, as there
 * may be thousands, and a pipe stays open. A named pipe is left alone, since its writer may be waiting for an earlier one.
 */
async function survey(first: Source, paths: readonly string[], open: (path: string) => Promise<Source>) {
  const lengths = contigLengths(first.header);
  const sources: (Source | string)[] = [first];
  for (const path of paths) {
    const isAnonymous = path === STDIN || /^\/(dev|proc\/self)\/fd\//.test(path);
    const source = first.format === 'table' && (isAnonymous || statOf(path)?.isFile()) ? await open(path) : undefined;
    if (source) addLengths(source, lengths);
    if (!isAnonymous) await source?.close();
    sources.push(source && isAnonymous ? source : path);
  }
  return { sources, lengths };
}

/** Returns how many of the shard's contigs were new. */
function addLengths({ header, file }: Source, lengths: Map<string, number>): number {
  const before = lengths.size;
  for (const [chrom, length] of contigLengths(header)) {
    const earlier = lengths.get(chrom) ?? length;
    if (earlier !== length) {
      const problem = `${chrom} has ${length} bases here and ${earlier} in an earlier shard`;
      throw new InputError(`${problem}; they are of different genomes`, { file });
    }
    lengths.set(chrom, length);
  }
  return lengths.size - before;
}
