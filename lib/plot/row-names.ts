// What people call a row of a table: its genes if it has been annotated, or else the name of its region.
import type { LineReader } from '../formats/text/line-reader.js';

const LONGEST_NAME = 120;
/** The best come first. The last two hold ids, from `bed-annotate --genes`. */
const NAME_COLUMNS = [
  /^gene_symbols$/,
  /^nearest_gene$/,
  /^Name$/,
  /^gene_name$/,
  /^(region_)?name$/i,
  /^promoter$/,
  /^body$/,
];
/** Up to here, a column called `name` holds the modification code. */
const LAST_FIXED_FIELD = 3;

/** Gives a function from a row to its name, which is empty if it has none. */
export function rowNamer(columns: readonly string[]): (row: LineReader) => string {
  const fields = NAME_COLUMNS.flatMap((pattern) =>
    [...columns.keys()].filter((field) => field > LAST_FIXED_FIELD && pattern.test(columns[field])),
  );
  return (row) => {
    for (const field of fields) {
      // A table of results that served as regions brings its code along as their name.
      const names = new Set(row.text(field).split(/[;,]/));
      const name = [...names].filter((each) => each !== '' && each !== '.' && each !== row.text(3)).join(', ');
      if (name !== '') return (columns[field] === 'nearest_gene' ? `near ${name}` : name).slice(0, LONGEST_NAME);
    }
    return '';
  };
}
