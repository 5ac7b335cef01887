// What `--modified-bases` asks of a pileup: rows for some modifications, each only where the reference has its base.
import { UsageError } from '../../io/errors.js';
import { type Motif, singleBase } from '../../motif/reference-motif.js';
import { BASES } from '../calls/codes.js';
import { basesOf, isWholeBase, type Modification } from '../calls/modifications.js';

export interface NamedRows {
  readonly modifications: readonly Modification[];
  /** The motifs that the user gave, and one of a single base for each named base that they leave out. */
  readonly motifs: readonly Motif[];
  /** Whether the rows name their motif, which they do if the user gave several. */
  readonly areLabelled: boolean;
}

export function namedRowsOf(
  modifications: readonly Modification[],
  given: readonly Motif[],
  { combineMods, combineStrands }: { readonly combineMods: boolean; readonly combineStrands: boolean },
): NamedRows {
  const whole = modifications.find(isWholeBase);
  if (whole && !combineMods)
    throw new UsageError(
      `--modified-bases ${BASES[whole.base]} needs --combine-mods; or name a modification, such as 5mC`,
    );
  const letters = basesOf(modifications).map((base) => BASES[base]);
  const stray = given.find(({ sequence, offset }) => !letters.includes(sequence[offset]));
  if (stray) {
    const problem = `the motif ${stray.sequence} ${stray.offset} is on ${stray.sequence[stray.offset]}`;
    throw new UsageError(`${problem}, and --modified-bases names only modifications of ${letters.join(' and ')}`);
  }
  const bare = letters.filter((letter) => !given.some(({ sequence, offset }) => sequence[offset] === letter));
  if (combineStrands && bare.length > 0)
    throw new UsageError(`--combine-strands needs a motif for each base of --modified-bases, and ${bare[0]} has none`);
  return { modifications, motifs: [...given, ...bare.map(singleBase)], areLabelled: given.length > 1 };
}
