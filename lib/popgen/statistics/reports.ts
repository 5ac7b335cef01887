// The tables of the population tools, as views of one diversity table.
import { membership, populationsOf, projectionsOf } from '../../formats/popgen/meta.js';
import type { Cell, FromTotals } from '../../formats/popgen/ratio-table.js';
import { InputError } from '../../io/errors.js';
import { fieldOffsets, type Header, metaValue } from '../../table/header.js';
import { FIELDS, HET_META_KEY, spectrumFields } from '../diversity/columns.js';
import { absentColumns, pairSplitter, ratioOf, type Report, requiredTerms, sumAt, termsIn } from './terms.js';

const sums = (terms: readonly FromTotals[]): Cell[] => terms.map((sum) => ({ sum }));

/** The ratio, then its denominator and its numerator. */
const withTerms = (terms: readonly FromTotals[]): Cell[] => [{ statistic: ratioOf(terms) }, ...sums(terms).reverse()];

export function piReport(header: Header): Report {
  return {
    columns: ['population', 'pi', 'comparisons', 'differences'],
    lines: [...requiredTerms(header, 'pi')].map(([name, pi]) => ({ cells: [name, ...withTerms(pi)], restsOn: [name] })),
  };
}

export function dxyReport(header: Header): Report {
  const split = pairSplitter(header);
  return {
    columns: ['population1', 'population2', 'dxy', 'comparisons', 'differences'],
    lines: [...requiredTerms(header, 'dxy')].map(([pair, dxy]) => ({
      cells: [...split(pair), ...withTerms(dxy)],
      restsOn: [pair],
    })),
  };
}

/** `fst` is Hudson's estimator, and `wc` Weir and Cockerham's. */
export function fstReport(header: Header, estimator: 'fst' | 'wc'): Report {
  const split = pairSplitter(header);
  return {
    columns: ['population1', 'population2', 'fst'],
    lines: [...requiredTerms(header, estimator)].map(([pair, fst]) => ({
      cells: [...split(pair), { statistic: ratioOf(fst) }],
      restsOn: [pair],
    })),
  };
}

export function hetReport(header: Header): Report {
  const totals = requiredTerms(header, 'het');
  const outsideRoh = termsIn(header, FIELDS.hetOutsideRoh);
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
  const cells = (terms?: FromTotals[]): Cell[] =>
    terms ? [...sums(terms), { statistic: ratioOf(terms) }] : ['', '', ''];
  return {
    columns: [
      'sample',
      'population',
      ...FIELDS.het,
      'heterozygosity',
      ...FIELDS.hetOutsideRoh,
      'heterozygosity_not_in_roh',
    ],
    lines: [...totals].map(([owner, terms]) => ({
      cells: [...labels(owner), ...cells(terms), ...cells(outsideRoh.get(owner))],
      restsOn: [labels(owner)[1]],
    })),
  };
}

export function thetaReport(header: Header): Report {
  return {
    columns: ['population', 'watterson_theta', 'tajima_d', 'sites', 'mutations', 'raw_pi', 'raw_theta'],
    lines: [...requiredTerms(header, 'theta')].map(([name, [sites, mutations, pi, theta, e1, e2]]) => {
      // Tajima's variance, with its constants averaged over the mutations, since their numbers of called alleles differ.
      const tajimaD: FromTotals = (totals) => {
        const variance = e1(totals) + (mutations(totals) - 1) * e2(totals);
        return variance > 0 ? (pi(totals) - theta(totals)) / Math.sqrt(variance) : NaN;
      };
      const statistics = [{ statistic: ratioOf([theta, sites]) }, { statistic: tajimaD }];
      return { cells: [name, ...statistics, ...sums([sites, mutations, pi, theta])], restsOn: [name] };
    }),
  };
}

export function spectrumReport(header: Header): Report {
  const [firstField] = spectrumFields(0);
  const names = [...termsIn(header, [firstField]).keys()];
  if (names.length === 0) throw absentColumns(firstField, 'sfs');
  const projections = projectionsOf(header);
  return {
    columns: ['population', 'projection', 'minor_count', 'sites'],
    lines: names.flatMap((name) => {
      const size = projections.get(name);
      if (size === undefined) throw new InputError(`the table has lost its ##projection line for ${name}; keep it`);
      return spectrumFields(size).map((field, count) => ({
        cells: [name, String(size), String(count), { statistic: sumAt(fieldOffsets(header, field, [name])[0]) }],
        restsOn: [name],
      }));
    }),
  };
}
