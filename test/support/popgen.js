// Small inputs for the population tools, and a way to run those tools inside the test's own process.
import { readFileSync } from 'node:fs';
import { optionValues, splitArguments } from '#lib/cli/arguments.js';
import { allOptions } from '#lib/cli/command.js';
import { RecordingReporter, replay } from '#lib/io/reporter.js';
import { SkipCounts } from '#lib/io/skip-counts.js';
import { tsv, workspace } from './shell.js';

/** `contigs` maps names to lengths. A record is `CHROM POS ALT CALL...`, with `REF>ALT` for another REF than A. */
export function vcf(contigs, samples, records, format = 'GT') {
  const lines = records.map((record) => {
    const [chrom, position, alleles, ...rest] = record.split(' ');
    const [ref, alt] = /^[ACGT]+>/.test(alleles) ? alleles.split(/>(.*)/) : ['A', alleles];
    const info = rest[0].includes('END=') ? rest.shift() : '.';
    return [chrom, position, '.', ref, alt, '.', '.', info, format, ...rest];
  });
  const declared = Object.entries(contigs).map(([name, length]) => `##contig=<ID=${name},length=${length}>`);
  return tsv('##fileformat=VCFv4.2', ...declared, `#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT ${samples}`, ...lines);
}

/** One string for each base of a table of runs: the contig, then the counts. */
export function basesOf(rows) {
  return rows.flatMap((row) => {
    const [chrom, start, end, , , , ...counts] = row.split(' ');
    return new Array(end - start).fill([chrom, ...counts].join(' '));
  });
}

/** What a tool would add at its end, if it lost most of its input. */
function warningsOfLosses({ reports }) {
  const [counts, told] = [new SkipCounts(), new RecordingReporter()];
  replay(
    reports.filter(({ count }) => count !== undefined),
    counts,
  );
  counts.tell(told);
  return told.reports.filter(({ kind }) => kind === 'warn');
}

/** A workspace whose `pipe` runs a pipeline without starting a process. Words that hold a dot name files in it. */
export function inProcess(t, files) {
  const space = workspace(t, files);
  const pathOf = (word) => (/^[a-z][\w-]*\.[a-z]/i.test(word) ? space.path(word) : word);
  let outputs = 0;

  async function pipe(pipeline) {
    const report = new RecordingReporter();
    let piped = [];
    for (const [name, ...words] of pipeline.split(' | ').map((stage) => stage.split(' '))) {
      const { default: tool } = await import(`#lib/commands/${name}.js`);
      const args = splitArguments(words.map(pathOf), allOptions(tool));
      const options = optionValues(args, allOptions(tool));
      const output = {
        path: options.output ?? space.path(`output-${outputs++}`),
        tabix: options.tabix,
        binary: options.binary,
      };
      const inputs = [...args.operands, ...piped];
      await tool.run({
        options,
        inputs,
        output,
        report,
        addInputs: (paths) => paths,
        given: (key) => args.uses.has(key),
      });
      piped = name === 'zarr-write' ? [] : [output.path];
    }
    const text = piped.length > 0 ? readFileSync(piped[0], 'utf8') : '';
    const rows = text.split('\n').filter((line) => line !== '' && !/^#|^chrom\t/.test(line));
    const said = [...report.reports, ...warningsOfLosses(report)].flatMap(({ kind, message, count }) =>
      kind === 'info' || kind === 'saw' || count === 0 ? [] : [count ? `${count} ${message}` : message],
    );
    return { text, rows: rows.map((row) => row.replaceAll('\t', ' ')), said: said.join('\n') };
  }
  const rows = async (pipeline) => (await pipe(pipeline)).rows;
  return { ...space, pipe, rows, fails: (pipeline, message) => t.rejects(pipe(pipeline), message, pipeline) };
}
