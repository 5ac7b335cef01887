// The flags of the tools that replace modalysis.
import { ANY_FILES, type Operands } from '../../cli/command.js';
import { bases, inputFile, list, operandFlag, text, toggle, type Values } from '../../cli/options.js';
import { describeSign } from '../../formats/dmr/columns.js';
import { readGenes } from '../../formats/gene-tables/read-genes.js';
import { type DmrFile, GeneHits } from '../../genes/hits.js';
import { Profiles } from '../../genes/profiles.js';
import { DEFAULT_FLANKS } from '../../genes/regions.js';
import { listSome, quote, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';

export const biotypesSpec = { aliases: ['--biotype'], placeholder: 'BIOTYPES' };

export const promoterOptions = {
  promoterSize: bases({ min: 0, default: DEFAULT_FLANKS.promoterSize, help: 'bases of promoter before a gene' }),
  ignoreStrand: toggle({
    isForPeers: true,
    help: 'read every gene as if it were on the plus strand, as modalysis does',
  }),
};

export const flankOptions = {
  ...promoterOptions,
  enhancerSize: bases({
    min: 0,
    default: DEFAULT_FLANKS.enhancerSize,
    help: 'bases of "enhancer", which is only the flank after a gene',
  }),
};

/** Pairs the items of two lists, each given with its name for the message. */
export function paired(
  [firstName, first]: readonly [string, readonly string[]],
  [secondName, second]: readonly [string, readonly string[]],
): [string, string][] {
  if (first.length === second.length) return first.map((item, index) => [item, second[index]]);
  const lengths = `${firstName} has ${first.length} (${listSome(first, 4)}) but ${secondName} has ${second.length}`;
  throw new UsageError(`lists of unequal length: ${lengths}; give one for each, in the same order`);
}

export const LABELLED_FILES: Operands = { ...ANY_FILES, areLabelled: true };

export const dmrFileOptions = {
  annotatedDmrPaths: operandFlag(),
  manifestations: list({ required: true, placeholder: 'LABELS', help: 'the comparison that each input holds' }),
  modifications: list({ required: true, placeholder: 'LABELS', help: 'the modification that each input holds' }),
};

export function dmrFiles(paths: readonly string[], options: Values<typeof dmrFileOptions>): DmrFile[] {
  const pairs = paired(['the list of DMR files', paths], ['--manifestations', options.manifestations]);
  paired(['the list of DMR files', paths], ['--modifications', options.modifications]);
  return pairs.map(([path, manifestation], at) => ({ path, manifestation, modification: options.modifications[at] }));
}

export const profileOptions = {
  annotatedGffPath: inputFile({ aliases: ['--genes'], required: true, help: 'the output of gff-genes --expression' }),
  manifestationLabels: list({
    placeholder: 'LABELS',
    help: 'the manifestations that --expression-labels go with (default: each, in order)',
  }),
  expressionLabels: list({
    placeholder: 'LABELS',
    help: "the gene table's label for each of those (default: the same label)",
  }),
};

export async function readProfiles(
  options: Values<typeof profileOptions & typeof dmrFileOptions>,
  report: Reporter,
): Promise<Profiles> {
  const manifestations = [...new Set(options.manifestations)];
  const { manifestationLabels = manifestations, expressionLabels = manifestationLabels } = options;
  const pairs = paired(['--manifestation-labels', manifestationLabels], ['--expression-labels', expressionLabels]);
  const labels = new Map(pairs);
  const clash = pairs.find(([manifestation, label]) => labels.get(manifestation) !== label);
  if (clash) throw new UsageError(`--manifestation-labels gives ${quote(clash[0])} two expression labels`);
  const unlabelled = manifestations.find((manifestation) => !labels.has(manifestation));
  if (unlabelled !== undefined)
    throw new UsageError(`--manifestation-labels lacks ${quote(unlabelled)}; it has ${listSome(labels.keys())}`);
  return new Profiles(await readGenes(options.annotatedGffPath, report), labels);
}

export async function readProfiledHits(
  paths: readonly string[],
  options: Values<typeof profileOptions & typeof dmrFileOptions>,
  report: Reporter,
): Promise<{ hits: GeneHits; profiles: Profiles }> {
  const files = dmrFiles(paths, options);
  const profiles = await readProfiles(options, report);
  const hits = await GeneHits.read(files, report);
  profiles.checkIds(hits.allGenes(), report);
  const { groupB } = hits;
  if (groupB !== undefined)
    report.note(
      `signs are modalysis's, so NEGATIVE means ${describeSign('NEGATIVE', groupB)}, where mod_difference is positive`,
    );
  return { hits, profiles };
}

export const modificationPairOptions = {
  modificationA: text({ required: true, placeholder: 'LABEL', help: 'one of --modifications' }),
  modificationB: text({ required: true, placeholder: 'LABEL', help: 'another of --modifications, to set against it' }),
};

export function modificationPair(
  options: Values<typeof modificationPairOptions & typeof dmrFileOptions>,
): readonly [string, string] {
  const pair = [options.modificationA, options.modificationB] as const;
  if (pair[0] === pair[1]) throw new UsageError('--modification-a and --modification-b must be different');
  const unknown = pair.find((modification) => !options.modifications.includes(modification));
  if (unknown === undefined) return pair;
  throw new UsageError(`${quote(unknown)} is not among --modifications (${listSome(new Set(options.modifications))})`);
}
