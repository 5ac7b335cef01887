// The modifications that a user asks for by name, as in `--modified-bases 5mC A:17596`.
import { quote, UsageError } from '../../io/errors.js';
import { CODE_OF_LABEL, parseCode, primaryBase } from '../../table/codes.js';
import { anyModificationOf, BASES, type Code, codeFrom } from './codes.js';

export interface Modification {
  readonly base: number;
  /** The base's own letter stands for any modification of it. */
  readonly code: Code;
}

/** Modifications of RNA, as Dorado's models name them. In a table's rows such names stay as they are. */
const CODE_OF_RNA_LABEL: ReadonlyMap<string, string> = new Map(
  Object.entries({
    m6A: 'a', m5C: 'm', inosine: '17596', pseU: '17802', '2OmeA': '69426', '2OmeC': '19228', '2OmeG': '19229',
    '2OmeU': '19227',
  }),
); // prettier-ignore

/** Reads a name, a known code, `BASE:CODE` or a base. */
export function parseModification(word: string, flag: string): Modification {
  const [, letter, name] = /^(?:([ACGTU]):)?(.*)$/is.exec(word) ?? [];
  const spelt =
    [...CODE_OF_RNA_LABEL].find(([label]) => label.toLowerCase() === name.toLowerCase())?.[1] ?? parseCode(name);
  const [code, usualBase] = [codeFrom(spelt), primaryBase(spelt)];
  const base = (letter as string | undefined)?.toUpperCase().replace('U', 'T') ?? usualBase;
  if (code === undefined || base === undefined) {
    const labels = [...CODE_OF_LABEL.keys(), ...CODE_OF_RNA_LABEL.keys()].filter((label) => !/^(h?mC|mod)/.test(label));
    throw new UsageError(
      `${flag} does not know ${quote(word)}; give BASE:CODE, as in C:m, or one of ${labels.join(', ')}`,
    );
  }
  return { base: BASES.indexOf(base), code };
}

export const isWholeBase = ({ base, code }: Modification): boolean => code === anyModificationOf(base);

/** The bases that are modified, once each and in the order of first mention. */
export const basesOf = (modifications: readonly Modification[]): number[] => [
  ...new Set(modifications.map(({ base }) => base)),
];
