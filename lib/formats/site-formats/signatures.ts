// What marks each per-site format: the look of its rows, and what tells it from others that look the same.
import { basename } from 'node:path';
import { primaryBase } from '../../table/codes.js';
import { codeOf } from '../../table/names.js';
import { isBiomodalName } from './file-names.js';
import type { SiteFormat } from './layouts.js';

/** The start of a file. */
export interface Preview {
  readonly file: string;
  /** The comments, track lines and header above the rows. */
  readonly leading: readonly string[];
  /** The header's names as `looseName` gives them, with tabs between. Empty if there is no header. */
  readonly header: string;
  /** The cells of the first rows. There is one row at least. */
  readonly rows: readonly (readonly string[])[];
}

type Test = (preview: Preview) => boolean;

export interface Signature {
  /** Matches the first row, with tabs between its cells. */
  readonly row: RegExp;
  /** A further test that the file must pass. */
  readonly needs?: Test;
  /** Where several formats fit, this must hold of just one. */
  readonly stands?: Test;
}

const WHOLE = String.raw`(?:\d+(?:\.0{0,2})?|\d(?:\.\d+)?e\+\d+)`;
const ANY = String.raw`[^\t]*`;
const WORDS: Readonly<Record<string, string>> = {
  whole: WHOLE,
  number: String.raw`(?:[-+]?[\d.]+(?:e[-+]?\d+)?|\d+,\d+|[\d.]+%|-?nan?|\.)`,
  any: ANY,
  strand: '[-+.]',
  letters: '[a-z]+',
};

/** A pattern for a row from one for each cell, with spaces between. A last `…` stands for any further cells. */
function cells(pattern: string): RegExp {
  const expanded = pattern.replace(/\b(whole|number|any|strand|letters)\b/g, (word) => WORDS[word]);
  return new RegExp(`^${expanded.replace(' …', '( .*)?').replaceAll(' ', '\t')}$`, 'i');
}

const BED = 'any whole whole';
/** The thick ends repeat the place, or else the colour shows that these are the columns of a BED9. */
const BED9 = String.raw`any (whole) (whole) any any strand (\1 \2 any|any any \d+,\d+,\d+|\. \. \.)`;
const MODKIT = cells(`${BED} any any strand any any any whole number( whole){7}`);
const SIX_COLUMNS = cells(`${BED} number whole whole`);
const BSMAP_PLACE = 'any whole [-+]( letters)?';

const headed =
  (pattern: string): Test =>
  ({ header }) =>
    cells(pattern).test(header);
const above =
  (pattern: RegExp): Test =>
  ({ leading }) =>
    leading.some((line) => pattern.test(line));
const someCell =
  (field: number, pattern: RegExp): Test =>
  ({ rows }) =>
    rows.some((row) => pattern.test(row.at(field) ?? ''));
const named =
  (pattern: RegExp): Test =>
  ({ file }) =>
    pattern.test(basename(file));
const either =
  (...tests: Test[]): Test =>
  (preview) =>
    tests.some((test) => test(preview));
const not =
  (test: Test): Test =>
  (preview) =>
    !test(preview);
const spans =
  (bases: number): Test =>
  ({ rows: [[, start, end]] }) =>
    Number(end) - Number(start) === bases;

const isBedRMod = above(/^#\s*fileformat=bedRMod/i);
/** A G or a T in column 4 is more likely the reference's base than a code. */
const hasCodes: Test = ({ rows }) =>
  rows[0].length === 11 && rows.every(([, , , name = '']) => primaryBase(codeOf(name)) && !/^[GT]$/.test(name));
/** Column 10 of modkit's bedRMod is its valid and its failed calls together. */
const countsFailedCalls = either(isBedRMod, ({ rows }) =>
  rows.some((row) => {
    const [coverage, , mod, canonical, other, , failed] = row.slice(9).map(Number);
    return failed > 0 && coverage === mod + canonical + other + failed;
  }),
);
/** Some programs put a fraction where ENCODE has a percentage. As a percentage, it would be a part of one read. */
const hasFractions: Test = ({ rows }) => {
  const pairs = rows.map((row) => row.slice(9, 11).map(Number));
  return pairs.every(([, share]) => !(share > 1)) && pairs.some(([valid, share]) => share > 0 && valid * share < 25);
};
const hasDecimals = someCell(3, /\./);
const hasNeighbours: Test = ({ rows }) =>
  rows.some(([chrom, start], row) => chrom === rows.at(row + 1)?.[0] && Number(start) + 1 === Number(rows[row + 1][1]));

/** `chr1 2 3` is a 0-based cytosine, or a CpG that Bismark has merged and numbered from 1. */
export const mayBeMerged: Test = (preview) => spans(1)(preview) && !above(/^track/)(preview);

/** The name decides first. After that, only Bismark's habit of six decimals is left to go by. */
const isBismarkMerged: Test = (preview) => {
  if (!mayBeMerged(preview)) return false;
  if (named(/merged_CpG_evidence/)(preview)) return true;
  const isNamedZeroBased = named(/discordant_CpG_evidence|\.zero\.cov|\.(bed|bedgraph|bdg|bg)(\.b?gz)?$/i);
  if (isNamedZeroBased(preview) || isBiomodalName(preview.file) || hasNeighbours(preview)) return false;
  return /\.\d{6}$/.test(preview.rows[0][3]);
};

const DEEPMOD2 = 'chromosome position_before position';

/** A format that is not here can only be asked for by name. */
export const SIGNATURES: Readonly<Partial<Record<SiteFormat, Signature>>> = {
  modkit: { row: MODKIT, needs: not(countsFailedCalls) },
  'modkit-bedrmod': { row: MODKIT, needs: countsFailedCalls },
  'modkit-short': { row: cells(`${BED9} whole number`), needs: (file) => hasCodes(file) && !isBedRMod(file) },
  bedrmod: { row: cells(`${BED9} whole number …`), needs: (file) => isBedRMod(file) && file.rows[0].length !== 18 },
  encode: {
    row: cells(`${BED9} whole number( letters any any)?`),
    needs: not(either(isBedRMod, hasCodes, hasFractions)),
  },
  modbam2bed: { row: cells(`${BED9} whole number( whole){3,5}`), needs: not(isBedRMod) },
  'bismark-cov': { row: SIX_COLUMNS, needs: spans(0) },
  'bismark-merged': { row: SIX_COLUMNS, needs: isBismarkMerged },
  bedgraph: { row: SIX_COLUMNS, needs: not(either(spans(0), isBismarkMerged)) },
  'bismark-report': { row: cells('any whole strand whole whole (letters|\\.) any …') },
  methylkit: { row: cells('any any whole [FR] whole number number') },
  'methylkit-db': { row: cells(`${BED} [-+*] whole whole whole`), needs: spans(0) },
  'pb-cpg-tools': { row: cells(`${BED} number (Total|hap\\d) whole whole whole …`) },
  methbat: { row: cells(`${BED} any whole strand number (Total|hap\\d) whole whole whole …`) },
  // modkit's --bedgraph has these columns too, and writes a share of 1 with no decimals.
  biscuit: { row: cells(`${BED} number whole( C:any)?`), stands: hasDecimals },
  wgbstools: { row: cells(`${BED} \\d+ whole`), needs: spans(2), stands: not(hasDecimals) },
  bsmap: { row: cells(`${BSMAP_PLACE} number number whole whole( any){4}`) },
  'bsmap-early': {
    row: cells(`${BSMAP_PLACE} number whole whole( number number)?`),
    needs: either(someCell(3, /^[a-z]{5}$/i), headed('any any any any ratio …')),
    stands: () => true,
  },
  cgmap: { row: cells('any [CG] whole any any number whole whole') },
  allc: {
    // Column 7, where it is a number, is a flag.
    row: cells(`any whole [-+] letters whole whole( (?![2-9]|1\\d)any( any){0,4}| any( any){6,})?`),
    stands: (file) =>
      file.rows[0].length === 6 && either(named(/allc/i), someCell(3, /^(?!CCG$)([ACGTN]+|CHG)$/))(file),
  },
  dnmtools: {
    row: cells('any whole [-+] (CpG|CHH|CCG|CXG|N)x? number whole'),
    stands: either(someCell(3, /^(CpG|CXG)|x$/), above(/^#DNMTOOLS/), named(/\.(meth|counts|sym)(\.gz)?$/)),
  },
  dss: { row: cells('any whole whole whole'), needs: headed('any any n x') },
  nanopolish: { row: cells(`${BED} whole whole whole number ([ACGTN]{5,}|split-group)`) },
  rastair: {
    row: cells(`${BED} any( number)? strand( whole){5} …`),
    needs: either(headed('any any any any any any unmod mod …'), someCell(11, /^\w+\/\w+$/)),
  },
  deepmod2: { row: cells(`${BED} strand letters whole …`), needs: headed(`${DEEPMOD2} any ref_cpg coverage …`) },
  'deepmod2-aggregated': { row: cells(`${BED} letters whole …`), needs: headed(`${DEEPMOD2} ref_cpg coverage …`) },
  'deepmod2-motif': { row: cells(`${BED} strand whole …`), needs: headed(`${DEEPMOD2} any coverage …`) },
  quant: { row: cells('any whole strand whole whole …'), needs: headed('contig position any num_\\w+ num_\\w+ …') },
  modalysis: {
    row: cells(`${BED} any whole whole( whole whole)?`),
    // Column 4 of the other six-column formats is a percentage, and a ChEBI code is larger than any.
    needs: either(headed('any any any any n_valid_cov n_mod …'), someCell(3, /^([a-z]|(?!1000$)\d{4,})(,|$)/i)),
  },
  'motif-bed': { row: cells(`${BED} any any strand`) },
};
