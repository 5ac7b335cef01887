import { ANY_FILES, command } from '../cli/command.js';
import { inputFile, integer, list, noEffect, text, toggle, toNumber } from '../cli/options.js';
import { anyFormatOutputOption, regionOption, trackOptions } from '../cli/shared-options.js';
import { formatBigWig } from '../formats/bigwig/format.js';
import { defaultZooms } from '../formats/bigwig/zoom.js';
import { readContigSizes } from '../formats/side-files/contig-list.js';
import { InputError, quote, UsageError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { openBinarySink } from '../io/write/output.js';
import { drainInto } from '../io/write/sink.js';
import { parseCode } from '../table/codes.js';
import { contigLengths } from '../table/header.js';
import { MAX_POSITION } from '../table/limits.js';
import { openReads } from './shared/modbam-input.js';
import { columnOption, readTrack } from './shared/track-source.js';

const MOST_ZOOMS = 10;

function refuseOutputOperand(operands: readonly string[]): string | undefined {
  const last = operands.at(-1) ?? '';
  return /\.(bw|bigwig)$/i.test(last)
    ? `${quote(last)} would be read as an input; to write it, put -o before it`
    : undefined;
}

async function sizesOf({ sizes, header }: { sizes?: string; header?: string }, report: Reporter) {
  if (header === undefined) return sizes === undefined ? undefined : readContigSizes(sizes, report);
  const { contigs, lengths } = (await openReads(header, { ref: undefined, threads: 1 }, report)).header;
  if (contigs.length === 0) throw new InputError('names no contigs; give aligned reads, or --sizes', { file: header });
  return new Map(contigs.map((chrom, contig) => [chrom, lengths[contig]]));
}

export default command({
  summary: "write one sample's percentage of modified calls as a bigWig",
  job: 'Table to files',
  operands: { ...ANY_FILES, refuse: refuseOutputOperand },
  options: {
    sizes: inputFile({
      short: 'g',
      aliases: ['--genome-sizes'],
      help: 'contig names and lengths, for a table that declares none; a .fai will do',
    }),
    header: inputFile({
      short: 'b',
      placeholder: 'BAM',
      conflicts: ['sizes'],
      help: 'take them from the header of these reads',
    }),
    ...trackOptions,
    sampleIds: text({ placeholder: 'SAMPLE', help: 'the sample; needed when the input has several' }),
    column: columnOption,
    region: regionOption,
    nzooms: integer({ short: 'z', min: 0, default: MOST_ZOOMS, help: 'the most zoom levels to write' }),
    zooms: list({ placeholder: 'BASES', runsOn: /^\d+$/, help: 'write zoom levels of just these widths' }),
    uncompressed: toggle({ short: 'u', help: 'do not compress' }),
    blockSize: integer({ min: 2, max: 0xffff, default: 256, help: 'children of a node of an index' }),
    itemsPerSlot: integer({ min: 1, max: 0xffff, default: 1024, help: 'values that are compressed together' }),
    output: { ...anyFormatOutputOption, help: 'write this file in place of stdout, whole or not at all' },
    nthreads: noEffect({ short: 't' }),
    inmemory: noEffect({ arity: 0 }),
    forceChromosomeOrdering: noEffect({ arity: 0 }),
  },
  async run({ options, inputs, output, report }) {
    const { modCodes, sampleIds: sample, negativeStrandValues, region, column } = options;
    const widths = options.zooms?.map((width) =>
      toNumber(width, '--zooms', { min: 1, max: MAX_POSITION, whole: true }),
    );
    if (widths && widths.length > MOST_ZOOMS) throw new UsageError(`--zooms takes at most ${MOST_ZOOMS} widths`);
    const zooms = widths
      ? [...new Set(widths)].sort((a, b) => a - b)
      : defaultZooms(Math.min(options.nzooms, MOST_ZOOMS));

    const source = { column, region, codes: modCodes?.map(parseCode), sample, negativeStrandValues };
    const table = await readTrack(inputs, source, report);
    const sizes = (await sizesOf(options, report)) ?? contigLengths(table.header);
    if (sizes.size === 0) throw new UsageError('the input declares no contig lengths; give --sizes');
    for (const [chrom, length] of contigLengths(table.header)) {
      if ((sizes.get(chrom) ?? length) === length) continue;
      report.warn(
        `${chrom} has ${length} bases in the table and ${sizes.get(chrom) ?? 0} in ${options.header ?? '--sizes'}; are they of one genome?`,
      );
      break;
    }
    await drainInto(
      openBinarySink(output.path),
      formatBigWig(table.batches, { ...options, sizes, zooms, keepsAllZooms: widths !== undefined }),
    );
  },
});
