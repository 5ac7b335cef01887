// The `##` lines and the header line of a site table.
import { InputError, type Place, quote } from '../../io/errors.js';
import { columnsProblem, FIXED_COLUMNS, type Header, type Meta, type RowKind } from '../../table/header.js';

export const VERSION_PREFIX = '##sitepipe=';
const VERSION = '1';
const FIXED_NAMES = FIXED_COLUMNS.join('\t');

export function isVersionLine(line: string): boolean {
  return line.startsWith(VERSION_PREFIX);
}

/** The `#` is optional, since R and pandas drop it. */
export function isHeaderLine(line: string): boolean {
  return `${line.replace(/^#/, '')}\t`.startsWith(`${FIXED_NAMES}\t`);
}

export function metaLine([key, value]: Meta): string {
  return `##${key}=${value.replace(/[\r\n]/g, ' ')}`;
}

export function commandLine(command: string): string {
  return metaLine(['command', command]);
}

/** All of a header's `##` lines as pairs, the version first and `command` last. */
function metaOf({ rows, meta }: Header, command?: string): Meta[] {
  const commands: Meta[] = command === undefined ? [] : [['command', command]];
  return [['sitepipe', VERSION], ['rows', rows], ...meta, ...commands];
}

export function formatPreamble(header: Header, command?: string): string {
  const problem = columnsProblem(header);
  if (problem) throw new InputError(`cannot write the table: ${problem}`);
  return `${metaOf(header, command).map(metaLine).join('\n')}\n#${[FIXED_NAMES, ...header.columns].join('\t')}\n`;
}

export function parseMetaLines(lines: readonly string[]): Meta[] {
  return lines.flatMap((line): Meta[] => {
    const match = /^##([^=]+)=(.*)$/s.exec(line);
    return match ? [[match[1], match[2]]] : [];
  });
}

/** The values of the lines with this key, which hold JSON for a report. It can do without one that is damaged. */
export function jsonIn(meta: readonly Meta[], wanted: string): unknown[] {
  return meta.flatMap(([key, json]): unknown[] => {
    try {
      return key === wanted ? [JSON.parse(json)] : [];
    } catch {
      return [];
    }
  });
}

/** The reverse of `metaOf`. `rows` is undefined when the table has lost that line. */
export function interpretMeta(pairs: readonly Meta[], place: Place): { rows: RowKind | undefined; meta: Meta[] } {
  const valueOf = (wanted: string): string | undefined => pairs.find(([key]) => key === wanted)?.[1];
  const version = valueOf('sitepipe') ?? VERSION;
  if (version !== VERSION) {
    throw new InputError(
      `is a table of format ${quote(version)}, and this sitepipe reads ${VERSION}; upgrade it`,
      place,
    );
  }
  const rows = valueOf('rows');
  if (rows !== undefined && rows !== 'sites' && rows !== 'regions') {
    throw new InputError(`##rows is ${quote(rows)}; it must be sites or regions`, place);
  }
  return { rows, meta: pairs.filter(([key]) => key !== 'sitepipe' && key !== 'rows') };
}
