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

function parsePopulation(line: string): Population | undefined {
  try {
    return asPopulation(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** Undefined when the table declares none. */
export function populationsOf(header: Header): Population[] | undefined {
  const populations = metaValues(header, 'population').map((line) => {
    const population = parsePopulation(line);
    if (population) return population;
    throw new InputError(`cannot read the ##population line ${quote(line)}; it is JSON, with a name and samples`);
  });
  return populations.length > 0 ? populations : undefined;
}

export function withPopulations(header: Header, populations: readonly Population[] = []): Header {
  return withMeta(header, 'population', ...populations.map(({ name, samples }) => JSON.stringify({ name, samples })));
}

/** Each sample's population, as an index. */
export function membership(populations: readonly Population[]): Map<string, number> {
  return new Map(populations.flatMap(({ samples }, index) => samples.map((sample) => [sample, index] as const)));
}
