// clam's four tables, as views of one diversity table.
import { membership, populationsOf } from '../formats/popgen/meta.js';
import type { Cell, RatioTable } from '../formats/popgen/ratio-table.js';
import { InputError, quote } from '../io/errors.js';
import { countColumns, fieldOffsets, type Header, metaValue } from '../table/header.js';
import { FIELDS, HET_META_KEY, PAIR_SEPARATOR, type Statistic } from './diversity/columns.js';

/** The cells of one statistic. Their owner is a population, a pair of populations, or a sample. */
interface Terms {
  readonly owner: string;
  readonly numerator: Cell;
  readonly denominator: Cell;
  readonly ratio: Cell;
}

function termsIn(header: Header, [top, bottom]: readonly [string, string]): Terms[] {
  const owners = countColumns(header).flatMap(({ sample, field }) => (field === top ? [sample] : []));
  const [tops, bottoms] = [top, bottom].map((field) => fieldOffsets(header, field, owners));
  return owners.map((owner, at) => ({
    owner,
    numerator: { column: tops[at] },
    denominator: { column: bottoms[at] },
    ratio: { column: tops[at], over: bottoms[at] },
  }));
}

function requiredTerms(header: Header, statistic: Statistic): Terms[] {
  const terms = termsIn(header, FIELDS[statistic]);
  if (terms.length > 0) return terms;
  const pairs = statistic === 'dxy' || statistic === 'fst' ? 'two populations or more, and ' : '';
  throw new InputError(
    `the table has no ${FIELDS[statistic][0]} columns; it must come from vcf-diversity, with ${pairs}${statistic} among its --stats, and be summed as it is`,
  );
}

/** Splits the name of a pair into its two populations, whose own names may hold the separator. */
function pairSplitter(header: Header): (pair: string) => string[] {
  const names = new Set(populationsOf(header)?.map(({ name }) => name));
  return (pair) => {
    const parts = pair.split(PAIR_SEPARATOR);
    const splits = parts
      .slice(1)
      .map((_, at) => [parts.slice(0, at + 1), parts.slice(at + 1)].map((side) => side.join(PAIR_SEPARATOR)));
    const fitting = splits.length === 1 ? splits : splits.filter((split) => split.every((name) => names.has(name)));
    if (fitting.length !== 1) throw new InputError(`cannot tell the two populations in ${quote(pair)}; rename them`);
    return fitting[0];
  };
}

export function piReport(header: Header): RatioTable {
  return {
    columns: ['population', 'pi', 'comparisons', 'differences'],
    lines: requiredTerms(header, 'pi').map((pi) => [pi.owner, pi.ratio, pi.denominator, pi.numerator]),
  };
}

export function dxyReport(header: Header): RatioTable {
  const split = pairSplitter(header);
  return {
    columns: ['population1', 'population2', 'dxy', 'comparisons', 'differences'],
    lines: requiredTerms(header, 'dxy').map((dxy) => [...split(dxy.owner), dxy.ratio, dxy.denominator, dxy.numerator]),
  };
}

export function fstReport(header: Header): RatioTable {
  const split = pairSplitter(header);
  return {
    columns: ['population1', 'population2', 'fst'],
    lines: requiredTerms(header, 'fst').map((fst) => [...split(fst.owner), fst.ratio]),
  };
}

export function hetReport(header: Header): RatioTable {
  const totals = requiredTerms(header, 'het');
  const outsideRoh = new Map(termsIn(header, FIELDS.hetOutsideRoh).map((terms) => [terms.owner, terms]));
  const populations = populationsOf(header) ?? [];
  const populationOf = membership(populations);
  const owners = metaValue(header, HET_META_KEY);
  if (owners === undefined) {
    throw new InputError(
      `the table has lost its ##${HET_META_KEY} line, which tells samples from populations; keep it`,
    );
  }
  const labels = (owner: string): string[] =>
    owners === 'samples' ? [owner, populations.at(populationOf.get(owner) ?? Infinity)?.name ?? ''] : ['', owner];
  const cells = (terms?: Terms): Cell[] => (terms ? [terms.numerator, terms.denominator, terms.ratio] : ['', '', '']);
  return {
    columns: [
      'sample',
      'population',
      ...FIELDS.het,
      'heterozygosity',
      ...FIELDS.hetOutsideRoh,
      'heterozygosity_not_in_roh',
    ],
    lines: totals.map((terms) => [...labels(terms.owner), ...cells(terms), ...cells(outsideRoh.get(terms.owner))]),
  };
}
