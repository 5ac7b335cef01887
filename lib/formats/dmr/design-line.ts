// The `##` lines in which dmr-test and dmr-find say what they compared and what they learned, for a report to show.
import type { Meta } from '../../table/header.js';
import { listOf, member } from '../json/shape.js';
import { jsonIn } from '../site-table/preamble.js';

export const DESIGN_KEY = 'design';
export const SCALES_KEY = 'sample_scales';

export interface DesignRecord {
  readonly tool: string;
  readonly version: string;
  readonly test: string;
  /** The sheet's column that gives the groups or the trait. */
  readonly column: string;
  /** The samples as the table names them, and the cell of each under `column`. */
  readonly samples: readonly string[];
  readonly values: readonly string[];
  readonly covariates: readonly string[];
  readonly interaction?: string | undefined;
  /** The two sides of each contrast, as its rows name them. A contrast of dmr-find may have no row. */
  readonly contrasts: readonly (readonly string[])[];
}

export interface ScalesRecord {
  readonly name: string;
  readonly groups: readonly string[];
  readonly scales: ReadonlyMap<string, number>;
}

const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

export function designIn(meta: readonly Meta[]): DesignRecord | undefined {
  const record = jsonIn(meta, DESIGN_KEY).at(-1);
  const [tool, version, test, column, interaction] = ['tool', 'version', 'test', 'column', 'interaction'].map((key) =>
    asText(member(record, key)),
  );
  const [samples, values, covariates] = ['samples', 'values', 'covariates'].map((key) =>
    listOf(member(record, key), asText),
  );
  const contrasts = listOf(member(record, 'contrasts'), (sides) => listOf(sides, asText));
  if (!tool || !version || !test || !column || !samples || values?.length !== samples.length || !covariates)
    return undefined;
  if (!contrasts?.length || contrasts.some((sides) => sides.length !== 2)) return undefined;
  return { tool, version, test, column, samples, values, covariates, interaction, contrasts };
}

export function formatScales({ name, groups, scales }: ScalesRecord): string {
  const bySample = Object.fromEntries([...scales].map(([sample, scale]) => [sample, Number(scale.toPrecision(4))]));
  return JSON.stringify({ name, group_1: groups[0], group_2: groups[1], scales: bySample });
}

export function scalesIn(meta: readonly Meta[]): ScalesRecord[] {
  return jsonIn(meta, SCALES_KEY).map((record) => {
    const [name, ...groups] = ['name', 'group_1', 'group_2'].map((key) => asText(member(record, key)) ?? '');
    const pairs = Object.entries(member(record, 'scales') ?? {});
    return { name, groups, scales: new Map(pairs.map(([sample, scale]) => [sample, Number(scale)])) };
  });
}
