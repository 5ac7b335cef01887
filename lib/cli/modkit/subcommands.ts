// modkit's subcommands, and the tool that does the work of each. Their flags are in the tools' own tables.
import { quote, UsageError } from '../../io/errors.js';
import { suggest } from '../suggest.js';

export interface Subcommand {
  /** Our tool, and any flag that picks this mode of it. */
  readonly words: readonly string[];
  /** Whether its second operand names the output. */
  readonly hasOutputOperand?: boolean;
  /** modkit's short flags that mean something else in our tools, with the key of the option that each stands for. */
  readonly shortFlags?: Readonly<Record<string, string>>;
}

const extract = (...flags: string[]): Subcommand => ({
  words: ['modbam-extract', ...flags],
  hasOutputOperand: true,
  shortFlags: { v: 'excludeBed' },
});

/** Newer releases have these under `modkit modbam` too. */
const OF_READS: Record<string, Subcommand> = {
  summary: { words: ['modbam-summary'] },
  'sample-probs': { words: ['modbam-probs'] },
  'adjust-mods': { words: ['modbam-adjust'], hasOutputOperand: true },
  'call-mods': { words: ['modbam-call'], hasOutputOperand: true },
  'update-tags': { words: ['modbam-retag'], hasOutputOperand: true },
  repair: { words: ['modbam-repair'] },
};

export const SUBCOMMANDS: ReadonlyMap<string, Subcommand> = new Map(
  Object.entries<Subcommand>({
    pileup: { words: ['modbam-pileup'], hasOutputOperand: true },
    'pileup-hemi': { words: ['modbam-hemi'] },
    'extract full': extract(),
    'extract calls': extract('--calls'),
    'extract read-stats': extract('--read-stats'),
    ...OF_READS,
    ...Object.fromEntries(Object.entries(OF_READS).map(([name, subcommand]) => [`modbam ${name}`, subcommand])),
    'modbam check-tags': { words: ['modbam-check'] },
    validate: { words: ['modbam-validate'] },
    entropy: { words: ['modbam-entropy'] },
    'dmr pair': { words: ['dmr-score'] },
    'dmr multi': { words: ['dmr-score'] },
    stats: { words: ['site-stats'] },
    localize: { words: ['site-localize'] },
    localise: { words: ['site-localize'] },
    'bedmethyl merge': { words: ['pileup-merge', '--sum'] },
    'bedmethyl tobigwig': { words: ['export-bigwig'], hasOutputOperand: true },
    'motif bed': { words: ['motif-bed'] },
    'motif search': { words: ['motif-search'] },
    'motif evaluate': { words: ['motif-evaluate'] },
    'motif refine': { words: ['motif-refine'] },
    'find-motifs': { words: ['motif-search'] },
  }),
);

const LEFT_OUT = new Map([
  ['dmr isoform', 'it compares no isoforms'],
  ['dmr compare-tx-sites', 'it compares no isoforms'],
  ['bedmethyl map-to-genome', 'it does not move rows from transcripts to the genome'],
  ['open-chromatin', "that needs Oxford Nanopore's trained model"],
]);

/** Finds the name, of one word or two, that a command line starts with. */
function nameIn(argv: readonly string[], names: ReadonlyMap<string, unknown>): string | undefined {
  return [argv.slice(0, 2).join(' '), argv[0]].find((name) => names.has(name));
}

function leftOut(argv: readonly string[]): string | undefined {
  const name = nameIn(argv, LEFT_OUT);
  return (
    name && `sitepipe does not replace modkit ${name}, as ${LEFT_OUT.get(name) ?? ''}; run modkit itself for this step`
  );
}

/** Gives the subcommand that a command line starts with, and the words after its name. */
export function splitSubcommand(argv: readonly string[]): [Subcommand, string[]] {
  const name = nameIn(argv, SUBCOMMANDS) ?? '';
  const subcommand = SUBCOMMANDS.get(name);
  if (subcommand) return [subcommand, argv.slice(name.split(' ').length)];
  const names = [...SUBCOMMANDS.keys()];
  const members = names.flatMap((each) => (each.startsWith(`${argv[0]} `) ? [each.split(' ')[1]] : []));
  const problem =
    members.length > 0
      ? `modkit ${argv[0]} is followed by one of ${members.join(', ')}`
      : `modkit has no subcommand ${quote(argv[0])}; ${suggest(argv[0], names, 'sitepipe modkit alone lists them')}`;
  throw new UsageError(leftOut(argv) ?? problem);
}

/** What to tell someone who gives `sitepipe` one of modkit's subcommands in place of a tool. */
export function adviceOnSubcommand(argv: readonly string[]): string | undefined {
  const exact = nameIn(argv, SUBCOMMANDS);
  const matches = [...SUBCOMMANDS].filter(([name]) => (exact ? name === exact : name.split(' ').includes(argv[0])));
  const tools = [...new Set(matches.map(([, { words }]) => words.join(' ')))].join(', or ');
  return leftOut(argv) ?? (tools === '' ? undefined : `use ${tools}, or put sitepipe modkit before modkit's own words`);
}
