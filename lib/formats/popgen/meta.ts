// What the tables of the population tools say in their `##` lines.
import { InputError, quote } from '../../io/errors.js';
import { type Header, metaValue, metaValues, withMeta } from '../../table/header.js';
import { asName, listOf, member } from '../json/shape.js';

export interface Population {
  readonly name: string;
  readonly samples: readonly string[];
}

export const DEPTH_FIELD = 'depth';
export const CALLABLE_FIELD = 'callable';

/** These are clam's names. A mask counts the callable samples of each population, or has 0 or 1 for each sample. */
const MASK_KINDS = ['population_counts', 'sample_masks'] as const;
export type MaskKind = (typeof MASK_KINDS)[number];

export function asMaskKind(value: unknown): MaskKind | undefined {
  return MASK_KINDS.find((kind) => kind === value);
}

export function maskKindOf(header: Header): MaskKind | undefined {
  return asMaskKind(metaValue(header, 'mask'));
}

export function asPopulation(value: unknown): Population | undefined {
  const name = asName(member(value, 'name'));
  const samples = listOf(member(value, 'samples'), asName);
  return name === undefined || !samples ? undefined : { name, samples };
}

function parseLine(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

/** Undefined when the table declares none. */
export function populationsOf(header: Header): Population[] | undefined {
  const populations = metaValues(header, 'population').map((line) => {
    const population = asPopulation(parseLine(line));
    if (population) return population;
    throw new InputError(`cannot read the ##population line ${quote(line)}; it is JSON, with a name and samples`);
  });
  return populations.length > 0 ? populations : undefined;
}

export function withPopulations(header: Header, populations: readonly Population[] = []): Header {
  return withMeta(header, 'population', ...populations.map(({ name, samples }) => JSON.stringify({ name, samples })));
}

/** Enough for 10,000 diploids. */
export const MAX_PROJECTION = 20_000;

/** For each population that has a spectrum, the number of allele copies that it is of. */
export function projectionsOf(header: Header): Map<string, number> {
  return new Map(
    metaValues(header, 'projection').map((line) => {
      const [name, size] = ['population', 'copies'].map((key) => member(parseLine(line), key));
      if (typeof name === 'string' && Number.isInteger(size) && Number(size) >= 2 && Number(size) <= MAX_PROJECTION)
        return [name, Number(size)];
      throw new InputError(
        `cannot read the ##projection line ${quote(line)}; it is JSON, with a population and copies`,
      );
    }),
  );
}

export function withProjections(header: Header, populations: readonly Population[], sizes: readonly number[]): Header {
  const lines = sizes.map((copies, at) => JSON.stringify({ population: populations[at].name, copies }));
  return withMeta(header, 'projection', ...lines);
}

/** Each sample's population, as an index. */
export function membership(populations: readonly Population[]): Map<string, number> {
  return new Map(populations.flatMap(({ samples }, index) => samples.map((sample) => [sample, index] as const)));
}
