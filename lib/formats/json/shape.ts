// Checks on JSON that another program wrote.

/** What lies under a path of keys, or undefined. */
export function member(value: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (parent, key) =>
      typeof parent === 'object' && parent !== null ? (parent as Record<string, unknown>)[key] : undefined,
    value,
  );
}

/** An array's items, each converted. Undefined if it is no array, or `convert` refuses an item. */
export function listOf<T>(value: unknown, convert: (item: unknown) => T | undefined): T[] | undefined {
  if (!Array.isArray(value)) return undefined;
  const items = value.map(convert);
  return items.every((item) => item !== undefined) ? items : undefined;
}

export function asInteger(value: unknown, least = -Infinity, most = Infinity): number | undefined {
  return typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most ? value : undefined;
}

/** Text that can stand in a cell of a table. */
export function asName(value: unknown): string | undefined {
  return typeof value === 'string' && /^[^\t\r\n]+$/.test(value) ? value : undefined;
}
