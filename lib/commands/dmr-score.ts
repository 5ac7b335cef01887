import fs from 'node:fs';
import { command, type Context } from '../cli/command.js';
import { checkFiles, repeatedFiles } from '../cli/files.js';
import { usableCalls } from '../dmr/score/calls.js';
import { coverageCaps } from '../dmr/score/coverage-caps.js';
import { MapEstimator } from '../dmr/score/map-pvalue.js';
import { allPairs } from '../dmr/score/pairs.js';
import { scoreRegions } from '../dmr/score/regions.js';
import { baseOfName } from '../dmr/score/row-rules.js';
import { type Group, openColumns, openFiles, type Samples } from '../dmr/score/samples.js';
import { scoreSites } from '../dmr/score/sites.js';
import { scoreWindows } from '../dmr/score/windows.js';
import { Segmenter } from '../dmr/segment/segmenter.js';
import { openFasta } from '../formats/fasta/fasta.js';
import { readRegions } from '../formats/side-files/regions-bed.js';
import { sampleNameOf } from '../formats/site-formats/file-names.js';
import { writeRows } from '../formats/write-table.js';
import { quote, UsageError } from '../io/errors.js';
import { statOf, STDIN } from '../io/read/raw-input.js';
import { makeFolder } from '../io/write/folder-files.js';
import { openTextSink } from '../io/write/output.js';
import { STDOUT } from '../io/write/stdout.js';
import { RegionTotals } from '../sites/window/region-totals.js';
import type { Table } from '../table/header.js';
import { scoreOptions } from './shared/score-options.js';
import { effectColumnsOf, segmentOptions } from './shared/segment-options.js';

type Run = Context<typeof scoreOptions>;

interface Design {
  /** Files or names of samples, once each. */
  readonly sources: readonly string[];
  readonly groups: readonly Group[];
}

export default command({
  summary: "score the difference between two samples at each site or region, with modkit's statistics",
  job: 'Differences',
  operands: { usage: '[TABLE...]', least: 0, most: Infinity, impliesStdin: false },
  options: scoreOptions,
  async run(run) {
    const { regionsBed, windowSize } = run.options;
    const design = designOf(run);
    if (regionsBed !== undefined) await compareRegions(run, design, regionsBed);
    else if (windowSize !== undefined) await compareWindows(run, design, windowSize);
    else await compareSites(run, design);
    const members = design.groups.flatMap((group) => group.members.map((member) => design.sources[member]));
    for (const warning of repeatedFiles(members)) run.report.warn(warning);
  },
});

const isFile = (source: string): boolean => source === STDIN || statOf(source)?.isDirectory() === false;

/** A comma separates replicates, unless it is in the name of a file. */
const replicatesIn = (word: string): string[] => (isFile(word) ? [word] : word.split(','));

function designOf({ options: { groupA, groupB, sample } }: Run): Design {
  if (sample.length === 0 && (groupA.length === 0 || groupB.length === 0))
    throw new UsageError('give the two sides with -a and -b, or several with --sample');
  const members = [
    ...groupA.flatMap(replicatesIn).map((source) => ({ source, name: 'a' })),
    ...groupB.flatMap(replicatesIn).map((source) => ({ source, name: 'b' })),
    ...sample,
  ];
  const sources = [...new Set(members.map(({ source }) => source))];
  const groups = [...new Set(members.map(({ name }) => name))].map((name) => ({
    name,
    members: members.filter((member) => member.name === name).map(({ source }) => sources.indexOf(source)),
  }));
  return { sources, groups };
}

/** The sources are samples of a table if there is an operand, or if stdin could hold one and none of them is a file. */
function openSamples({ inputs, options, report }: Run, sources: readonly string[]): Promise<Samples> {
  if (inputs.length > 0 && sources.every((source) => isFile(source) && sampleNameOf(source) !== source))
    throw new UsageError(`${quote(inputs[0])} follows no flag; repeat -a or -b for each replicate, or use commas`);
  if (inputs.length > 0) return openColumns(inputs, sources, report);
  const areFiles = sources.some(isFile) || fs.fstatSync(0).isCharacterDevice();
  return areFiles ? openFiles(sources, options.threads, report) : openColumns([STDIN], sources, report);
}

async function openCalls(run: Run, { sources }: Design): Promise<{ calls: Table; contigs: Samples['contigs'] }> {
  const { options, report } = run;
  const { singleCode, ref, mask } = options;
  const rules = { bases: options.base.flat(), assignedCodes: new Map(options.assignCode), singleCode, mask, report };
  if (singleCode !== undefined) {
    const base = baseOfName(singleCode, rules);
    if (base === undefined)
      throw new UsageError(`the base of ${quote(singleCode)} is unknown; give it with --assign-code`);
    if (rules.bases.length > 0 && !rules.bases.includes(base))
      throw new UsageError(`${quote(singleCode)} modifies ${base}, which is not a --base`);
  }
  const reference = ref === undefined ? undefined : await openFasta(ref, report);
  const { table, names, contigs } = await openSamples(run, sources);
  const forceStrand = (options.regionsBed ?? options.windowSize) === undefined;
  return {
    contigs,
    calls: usableCalls(table, names, { ...rules, reference, forceStrand, leastValid: options.minValidCoverage }),
  };
}

async function compareSites(run: Run, design: Design): Promise<void> {
  const { options, output, report } = run;
  const { groups } = design;
  if (options.prior[0] + options.prior[1] < 1)
    throw new UsageError('the two numbers of --prior must add up to 1 or more');
  if (options.segment === STDOUT && output.path === STDOUT)
    throw new UsageError('--segment - needs -o FILE for the sites');
  const segmentation = { ...segmentOptions(options), header: false };
  const { calls } = await openCalls(run, design);
  const { caps, batches } = options.exact
    ? { caps: undefined, batches: calls.batches }
    : await coverageCaps(calls.batches, groups, { ...options, report });

  const listener =
    options.segment === undefined ? undefined : new Segmenter(openTextSink(options.segment), segmentation);
  const rows = scoreSites(batches, groups, {
    ...options,
    ...effectColumnsOf(options),
    estimator: new MapEstimator(options, caps),
    listener,
    report,
  });
  const write = (): Promise<void> => writeRows(rows, output, { headerLines: Number(options.header) });
  await (listener ? listener.run(write, report) : write());
}

async function compareWindows(run: Run, design: Design, size: number): Promise<void> {
  const { options, output, report } = run;
  const { calls } = await openCalls(run, design);
  const rows = scoreWindows(calls, design.groups, { ...options, ...effectColumnsOf(options), size, report });
  await writeRows(rows, output, { headerLines: Number(options.header) });
}

async function compareRegions(run: Run, design: Design, regionsPath: string): Promise<void> {
  const { options, inputs, output, report } = run;
  const folder = options.sample.length > 0 ? (options.outDir ?? output.path) : undefined;
  if (folder === STDOUT) throw new UsageError('--sample writes a file for each pair; give --out-dir');
  if (folder !== undefined && output.tabix) throw new UsageError('--tabix cannot be used with --sample');
  const pairs = folder === undefined ? [{ ...design, ...output }] : allPairs(design.groups, folder, options);

  const regions = await readRegions(regionsPath, report);
  const { calls, contigs } = await openCalls(run, design);
  const totals = await RegionTotals.of(calls, regions, { stranded: false, byRegionStrand: true });
  const scoring = { ...options, ...effectColumnsOf(options), regions, totals, contigs, report };
  const tables = pairs.map(({ groups }) => scoreRegions(groups, scoring));
  if (folder !== undefined) {
    makeFolder(folder);
    checkFiles([...inputs, ...design.sources, regionsPath], pairs.map(({ path }) => path)); // prettier-ignore
  }
  for (const [index, { path }] of pairs.entries()) {
    await writeRows(tables[index], { ...output, path }, { headerLines: Number(options.header) });
  }
  totals.close();
}
