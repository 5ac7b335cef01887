// What the text and the binary reader both ask of a row.
import { quote } from '../../io/errors.js';
import { columnName, countColumns, type Header } from '../../table/header.js';

/** Offsets among the counts: a sample's mod, then its valid, for each sample that has both. */
export function modAndValidOffsets(header: Header): number[] {
  const counts = countColumns(header);
  const offsets = new Map(counts.map((column, offset) => [columnName(column), offset]));
  return counts.flatMap(({ sample, field }, offset) => {
    const valid = field === 'mod' ? offsets.get(columnName({ sample, field: 'valid' })) : undefined;
    return valid === undefined ? [] : [offset, valid];
  });
}

export function badCountsProblem(sample: string, mod: number, valid: number): string {
  return `sample ${quote(sample)} has mod ${mod} and valid ${valid}; mod must lie between 0 and valid`;
}

export function badSitesProblem(sites: number, bases: number): string {
  return `the row has ${sites} sites in ${bases} bases; a table of totals needs the line ##rows=regions`;
}
