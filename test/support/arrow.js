// Arrow files as other programs write them, built by hand: string views, a dictionary, LZ4, and no key of ours.
import { encodeFlatbuffer } from '#lib/formats/arrow/flatbuffer.js';

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const padded = (bytes) => Buffer.concat([bytes], 8 * Math.ceil(bytes.length / 8));

/** One block, which is stored. */
function compressed(bytes) {
  if (bytes.length === 0) return bytes;
  const frame = [words(0x184d2204), Buffer.of(0x60, 0x40, 0x82), words(2 ** 31 + bytes.length), bytes, words(0)];
  return Buffer.concat([words(bytes.length, 0), ...frame]);
}

const NO_NULLS = Buffer.alloc(0);
const numbers = (values) => [NO_NULLS, words(...values)];

function views(texts) {
  let offset = 0;
  const each = texts.map((text) => {
    const head = Buffer.concat([words(text.length), Buffer.from(text)], 16);
    if (text.length > 12) words(0, offset).copy(head, 8);
    offset += text.length;
    return head;
  });
  return [NO_NULLS, Buffer.concat(each), Buffer.from(texts.join(''))];
}

/** `wrap` makes the message's header from its record batch. */
function message(kind, rows, columns, wrap = (batch) => batch) {
  const buffers = columns.flat().map(compressed);
  let end = 0;
  const places = buffers.flatMap((bytes) => [(end += padded(bytes).length) - padded(bytes).length, bytes.length]);
  const nodes = { longs: columns.flatMap(() => [rows, 0]), size: 2 };
  const viewBuffers = { longs: columns.flatMap(({ length }) => (length === 3 ? [1] : [])), size: 1 };
  const head = encodeFlatbuffer([4, kind, wrap([rows, nodes, { longs: places, size: 2 }, [0, 0], viewBuffers]), end]);
  return { head: Buffer.concat([words(0xffffffff, head.length), head]), body: Buffer.concat(buffers.map(padded)) };
}

/** From lines of one sample's table, with spaces for tabs. Only the footer has the schema. */
export function foreignArrowFile(lines) {
  const cells = (column) => lines.map((line) => line.split(' ')[column]);
  const names = ['chrom', 'start', 'end', 'name', 'sites', 'strand', 'a:mod', 'a:valid'];
  const fields = names.map((name) => {
    if (name === 'strand') return [name, 1, 24, [], [5, [32, 0]]];
    return name === 'chrom' || name === 'name' ? [name, 1, 24, []] : [name, 1, 2, [32, 0]];
  });
  const columns = names.map((name, column) => {
    if (name === 'strand') return numbers(cells(column).map((strand) => '.-+'.indexOf(strand)));
    return name === 'chrom' || name === 'name' ? views(cells(column)) : numbers(cells(column));
  });
  const messages = [message(2, 3, [views([...'.-+'])], (batch) => [5, batch]), message(3, lines.length, columns)];
  let offset = 64;
  const blocks = messages.map(({ head, body }) => {
    const longs = [offset, head.length, body.length];
    offset += head.length + body.length;
    return { longs, size: 3 };
  });
  const footer = encodeFlatbuffer([4, [0, { tables: fields }], ...blocks]);
  const magic = Buffer.from('ARROW1');
  const parts = messages.flatMap(({ head, body }) => [head, body]);
  return Buffer.concat([Buffer.concat([magic], 64), ...parts, footer, words(footer.length), magic]);
}
