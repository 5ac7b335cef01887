// One table, as editors and spreadsheets save it.
import { gzipSync } from 'node:zlib';

const textOf = (rows, delimiter = '\t', end = '\n') => rows.map((cells) => cells.join(delimiter) + end).join('');
const eachCell = (rows, change) => rows.map((cells) => cells.map(change));

/** For each form's name, the bytes of `rows` in that form. */
export function formsOf(rows) {
  const plain = textOf(rows);
  return Object.entries({
    plain,
    commas: textOf(rows, ','),
    semicolons: textOf(rows, ';'),
    'a sep= line': `sep=;\n${textOf(rows, ';')}`,
    CRLF: textOf(rows, '\t', '\r\n'),
    'lone CRs': textOf(rows, '\t', '\r'),
    'no last newline': plain.trimEnd(),
    'a byte-order mark': `\ufeff${textOf(rows, ',')}`,
    'UTF-16LE': Buffer.from(`\ufeff${plain}`, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${plain}`, 'utf16le').swap16(),
    gzip: gzipSync(plain),
    'quoted cells': textOf(
      eachCell(rows, (cell) => `"${cell}"`),
      ',',
    ),
    'padded cells': textOf(eachCell(rows, (cell) => ` ${cell}\u00a0`)),
    'blank rows': `\n${textOf(rows, ',', '\n,,\n\n')}`,
    'trailing delimiters': textOf(rows, ',', ',,\n'),
    'a comment': `# made by us\n${plain}`,
  });
}
