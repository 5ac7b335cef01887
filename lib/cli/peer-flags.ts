// One command of modality or call_dmr is a pipe of several tools here, so its flags are easily given to the wrong one.

/** Their spellings of a flag, and the command of ours that takes it. */
export const PEER_FLAGS: readonly (readonly [spellings: string, ours: string])[] = [
  ['--zarr-path -z', 'zarr-slice --zarr-path'],
  ['--methylation-contexts -mc --evoc-modifications', 'zarr-slice --codes'],
  ['--fields', 'zarr-slice --fields'],
  ['--disable-strand-merging -dsm', 'zarr-slice --disable-strand-merging'],
  ['--min-coverage -mcv', 'site-filter --min-coverage'],
  ['--min-depth', 'site-filter --min-depth'],
  ['--aggregate-by-group -ag', 'site-combine --aggregate-by-group'],
  ['--window-size', 'bed-window --window-size'],
  ['--bedfile --dmr-bed-path', 'bed-window --regions'],
  ['--num-contexts -nc', 'bed-window --num-contexts'],
  ['--condition-array-name -cn', 'dmr-test --condition'],
  ['--condition-order -co', 'dmr-test --condition-order'],
  ['--dmr-sample-sheet', 'dmr-test --sample-sheet'],
  ['--covariates', 'dmr-test --covariates'],
  ['--overdispersion -od', 'dmr-test --overdispersion'],
  ['--filter-qvalue -fq', 'dmr-filter --max-qvalue'],
  ['--filter-mod-difference -fm', 'dmr-filter --min-difference'],
  ['--order-by-group -og', 'plot-qc --order-by-group'],
  ['--heatmap -hm', 'plot-regions --heatmap'],
  ['--cpg-segmented-region-max-size -cpgmxs', 'cpg-segment --max-size'],
  ['--cpg-segmented-split-segment-threshold -cpgmxd', 'cpg-segment --split-gap'],
  ['--cpg-segmented-min-contexts -cpgminc', 'cpg-segment --min-sites'],
  ['--gff3-annotation-file -gff3', 'bed-annotate --gff3'],
  ['--cpg-island-annotation-file -cpg', 'bed-annotate --islands'],
  ['--annotate -at', 'bed-annotate --annotate'],
  ['--min-overlap -mo', 'bed-annotate --min-overlap'],
];

const OUTPUT = 'give -o FILE, or pipe the results of a test to export-dmr, which writes a folder';
const OTHER_ADVICE: Partial<Record<string, string>> = {
  '--output-dir': OUTPUT,
  '-otd': OUTPUT,
  '--output-path': OUTPUT,
  '--compress': 'give -o FILE.gz',
  '--input-path': 'give the input as an operand',
  '--mode': 'a store says whether it is 5-base or 6-base, and zarr-slice --codes picks the modifications',
  ...Object.fromEntries(
    ['--resume', '--work-dir', '--run-name', '--additional-params'].map((flag) => [
      flag,
      'that is for the Nextflow pipeline; see sitepipe help workflows',
    ]),
  ),
};

/** What to do about a flag of theirs that the tool in hand lacks. */
export function adviceOnPeerFlag(flag: string): string | undefined {
  const ours = PEER_FLAGS.find(([spellings]) => spellings.split(' ').includes(flag))?.[1];
  return ours ? `that step is done by ${ours}; sitepipe help migrating has the whole pipe` : OTHER_ADVICE[flag];
}

const MODALITY_COMMANDS = ['modality', 'biological-qc', 'prepare-regions', 'zarr-utils', 'tracks', 'get'];

/** What to do about a word that is one of their commands, and none of our tools. */
export function adviceOnPeerCommand(word: string): string | undefined {
  const isTheirs = [...MODALITY_COMMANDS, 'call_dmr', 'biomodal', 'modalysis', 'clam', 'pixy'].includes(word);
  return isTheirs ? 'sitepipe help migrating has the pipe that replaces each of its commands' : undefined;
}
