// The names in a methylation store. See methylation-store(5).
import { asJson, type Json } from '../../formats/zarr/json.js';
import { InputError } from '../../io/errors.js';
import type { Meta } from '../../table/header.js';

export const POSITION_DIMENSION = 'pos';
export const SAMPLE_IDS = 'sample_id';
export const CONTIG = 'contig';
export const POSITION = 'ref_position';
export const STRAND = 'strand';
export const VALID = 'num_total_c';

/** The counts of a site that belong to no one modification. */
export const SITE_FIELDS = ['c', 'other', 'total'] as const;

export const fieldArray = (field: string): string => `num_${field}`;

const VENDOR_LABELS = new Map([
  ['C', 'modc'],
  ['h', 'hmc'],
  ['m', 'mc'],
]);

/** A row's name as part of an array's. It is safe as a file name, even on a file system that ignores case. */
function labelOf(name: string): string {
  return (
    VENDOR_LABELS.get(name) ??
    `mod_${name.replace(/[^a-z0-9]/gu, (letter) => `_${Buffer.from(letter).toString('hex')}`)}`
  );
}

/** The array that holds the modified calls of the rows with this name. */
export const modArray = (name: string): string => `num_${labelOf(name)}`;

export const LACKING_PREFIX = 'lacking_';
/**
 * The array that holds how far the `valid` of the rows with this name falls short of the site's. Most stores need none.
 */
export const lackingArray = (name: string): string => LACKING_PREFIX + labelOf(name);
/** In a lacking array, this value means that the site has no row with that name. */
export const NO_ROW = 2 ** 32 - 1;

/** What zarr-write records in the root attribute `sitepipe`. */
export interface OwnRecord {
  readonly format: typeof FORMAT;
  readonly names: readonly string[];
  /** `apart`: every row is `+` or `-`. `merged`: a CpG is one row. */
  readonly strands: 'apart' | 'merged' | 'unknown';
  /** The table's other `##` lines. */
  readonly lines: readonly Meta[];
}

export const FORMAT = 1;

/** Undefined for a store that another program wrote. */
export function ownRecordOf({ sitepipe }: Json, file: string): OwnRecord | undefined {
  if (sitepipe === undefined) return undefined;
  const { format, names, strands, lines } = asJson(sitepipe);
  if (typeof format === 'number' && format > FORMAT) {
    throw new InputError(`is a store of format ${format}, and this sitepipe reads ${FORMAT}; upgrade it`, { file });
  }
  const areTexts = (value: unknown): value is string[] =>
    Array.isArray(value) && value.every((item) => typeof item === 'string');
  const isLine = (line: unknown): line is Meta => areTexts(line) && line.length === 2;
  const isKnown = strands === 'apart' || strands === 'merged' || strands === 'unknown';
  if (format === FORMAT && areTexts(names) && isKnown && Array.isArray(lines) && lines.every(isLine))
    return { format, names, strands, lines };
  throw new InputError('its attribute "sitepipe" is damaged; write the store again', { file });
}
