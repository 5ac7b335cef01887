// Modification codes: their spellings, and the base that each one modifies.
export type Base = 'A' | 'C' | 'G' | 'T';

// From the SAM tags specification, with the ChEBI numbers of Dorado's models: the last of each base is its 2'-O-methyl.
// A base's own letter stands for any modification of it.
const CODES: Record<Base, readonly string[]> = {
  A: ['a', 'A', '17596', '69426'],
  C: ['m', 'h', 'f', 'c', 'C', '21839', '19228'],
  G: ['o', 'G', '19229'],
  T: ['g', 'e', 'b', 'T', '17802', '16450', '19227'],
};

const BASE_OF_CODE = new Map(
  (Object.keys(CODES) as Base[]).flatMap((base) => CODES[base].map((code) => [code, base] as const)),
);

/** The base that a modification code modifies, if the code is a known one. */
export function primaryBase(code: string): Base | undefined {
  return BASE_OF_CODE.get(code);
}

/** Whether a call of `other` is one of `code`, which may be a base's own letter. */
export const countsAs = (other: string, code: string): boolean => other === code || primaryBase(other) === code;

const MODALITY_NAMES = new Map([
  ['mc', 'm'],
  ['hmc', 'h'],
  ['modc', 'C'],
]);

/** What papers call the codes. modbam2bed and biomodal write these in column 4. */
export const CODE_OF_LABEL: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '5mC': 'm', '5hmC': 'h', '5fC': 'f', '5caC': 'c', '6mA': 'a', '5hmU': 'g', '5fU': 'e', '5caU': 'b', '8oxoG': 'o',
    '4mC': '21839', mC: 'm', hmC: 'h', modC: 'C', modA: 'A', modT: 'T', modG: 'G',
  }),
); // prettier-ignore

/** A code as the user typed it, which may be a label such as `5mC`, or modality's `mc`, `hmC` or `num_modc`. */
export function parseCode(text: string): string {
  const word = text.toLowerCase().replace(/^num_/, '');
  return [...CODE_OF_LABEL].find(([label]) => label.toLowerCase() === word)?.[1] ?? text;
}

/** modality's word for a code, which leads any motif label. Other names stay as they are. */
export function modalityName(name: string): string {
  return name.replace(/^[^,]*/, (code) => [...MODALITY_NAMES].find(([, known]) => known === code)?.[0] ?? code);
}

const FIRST_CHEBI_KEY = 0x80;

/**
 * Turns a code, which the caller has checked to be one ASCII character or a number, into a key. Keys sort as modkit
 * sorts codes: characters by ASCII, then ChEBI numbers.
 */
export function keyOfCode(code: string): number {
  return /^\d/.test(code) ? FIRST_CHEBI_KEY + Number(code) : code.charCodeAt(0);
}

export function codeOfKey(key: number): string {
  return isChebiKey(key) ? String(key - FIRST_CHEBI_KEY) : String.fromCharCode(key);
}

export function isChebiKey(key: number): boolean {
  return key >= FIRST_CHEBI_KEY;
}
