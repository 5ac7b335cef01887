import { writeText } from '#lib/io/write/output.js';

/** Writes `lineOf(item)` for each item. A name ending in .gz means BGZF. */
export function writeLines(path, items, lineOf = (line) => line) {
  function* chunks() {
    let text = '';
    for (const item of items) {
      text += `${lineOf(item)}\n`;
      if (text.length < 1 << 16) continue;
      yield Buffer.from(text);
      text = '';
    }
    yield Buffer.from(text);
  }
  return writeText(chunks(), path);
}

export function bismarkLine({ chrom, position, mod, valid }) {
  return [chrom, position + 1, position + 1, ((100 * mod) / valid).toFixed(4), mod, valid - mod].join('\t');
}

export function bedMethylLine({ chrom, position, strand, mod, valid, code = 'm', other = 0, failed = 0, noCall = 0 }) {
  const span = `${position}\t${position + 1}`;
  const counts = `${((100 * mod) / valid).toFixed(2)}\t${mod}\t${valid - mod - other}\t${other}\t0\t${failed}\t0\t${noCall}`;
  return `${chrom}\t${span}\t${code}\t${valid}\t${strand}\t${span}\t255,0,0\t${valid}\t${counts}`;
}

export function fastaRecord(name, bases) {
  return `>${name} simulated\n${bases.match(/.{1,60}/g).join('\n')}`;
}
