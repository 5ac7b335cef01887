// A line of SAM, as in sections 1.4 and 1.5 of its specification, to a BAM record.
import { InputError, type Place, quote } from '../../io/errors.js';
import { encodeRecord, LONGEST_NAME } from '../bam/encode.js';
import { CIGAR_LETTERS, CONSUMES_READ, MAX_ALIGNED_POSITION } from '../bam/record.js';
import { NUMBER_TYPES } from '../bam/tags.js';
import { COMMA, TAB, ZERO } from '../text/bytes.js';
import { decimalAt } from '../text/numbers.js';

const PHRED_OFFSET = 33;
const isAbsent = (field: Buffer): boolean => field.length === 1 && field.toString() === '*';

export function parseSamLine(line: Buffer, contigIds: ReadonlyMap<string, number>, place: Place): Buffer {
  const fields = splitOnTabs(line);
  if (fields.length < 11)
    throw new InputError('is not a SAM record, which has 11 or more fields; give BAM, SAM or CRAM', place);
  const bad = (what: string, field: Buffer): InputError =>
    new InputError(`cannot read the ${what} ${quote(field.toString('utf8', 0, 80))}`, place);
  const integer = (what: string, field: Buffer, max: number, min = 0): number => {
    const value = decimalAt(field, 0, field.length);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw bad(what, field);
  };
  const contigOf = (field: Buffer): number => {
    const contig = isAbsent(field) ? -1 : contigIds.get(field.toString());
    if (contig !== undefined) return contig;
    throw new InputError(
      `the header has no contig ${quote(field.toString())}; keep the header, as samtools view -h does`,
      place,
    );
  };

  const [name, flag, chrom, position, mappingQuality, cigarText, mateChrom, matePosition, templateLength, seq, qual] =
    fields;
  const bases = isAbsent(seq) ? Buffer.alloc(0) : seq;
  const cigar = isAbsent(cigarText) ? [] : parseCigar(cigarText);
  if (name.length === 0 || name.length > LONGEST_NAME) throw bad('QNAME', name);
  if (!cigar) throw bad('CIGAR', cigarText);
  const consumed = cigar.reduce((sum, op) => sum + ((CONSUMES_READ >> (op & 15)) & 1) * (op >>> 4), 0);
  if (cigar.length > 0 && bases.length > 0 && consumed !== bases.length)
    throw new InputError('CIGAR and SEQ differ in length', place);
  if (!isAbsent(qual) && qual.length !== bases.length) throw new InputError('QUAL and SEQ differ in length', place);
  return encodeRecord({
    name,
    flag: integer('FLAG', flag, 0xffff),
    contig: contigOf(chrom),
    position: integer('POS', position, MAX_ALIGNED_POSITION) - 1,
    mappingQuality: integer('MAPQ', mappingQuality, 0xff),
    cigar,
    mateContig: contigOf(mateChrom.toString() === '=' ? chrom : mateChrom),
    matePosition: integer('PNEXT', matePosition, MAX_ALIGNED_POSITION) - 1,
    templateLength: integer('TLEN', templateLength, MAX_ALIGNED_POSITION, -MAX_ALIGNED_POSITION),
    bases,
    qualities: isAbsent(qual) ? undefined : phredValues(qual),
    tags: fields
      .slice(11)
      .filter((field) => field.length > 0)
      .flatMap((field) => {
        const tag = parseTag(field);
        if (!tag) throw bad('tag', field);
        return tag;
      }),
  });
}

function splitOnTabs(line: Buffer): Buffer[] {
  const fields: Buffer[] = [];
  let from = 0;
  for (let tab = line.indexOf(TAB); tab >= 0; from = tab + 1, tab = line.indexOf(TAB, from))
    fields.push(line.subarray(from, tab));
  fields.push(line.subarray(from));
  return fields;
}

function phredValues(letters: Buffer): Buffer {
  const values = Buffer.allocUnsafe(letters.length);
  for (let at = 0; at < letters.length; at++) values[at] = letters[at] - PHRED_OFFSET;
  return values;
}

function parseCigar(text: Buffer): number[] | undefined {
  const operations: number[] = [];
  let length = -1;
  for (const byte of text) {
    if (byte >= ZERO && byte <= ZERO + 9) {
      length = Math.max(0, length) * 10 + byte - ZERO;
      continue;
    }
    const kind = CIGAR_LETTERS.indexOf(String.fromCharCode(byte));
    if (kind < 0 || length < 0 || length >= 2 ** 28) return undefined;
    operations.push(length * 16 + kind);
    length = -1;
  }
  return length < 0 ? operations : undefined;
}

function parseTag(field: Buffer): Buffer[] | undefined {
  const match = /^([!-~]{2}):([AifZHB]):/.exec(field.toString('latin1', 0, 5));
  if (!match) return undefined;
  const [, name, type] = match;
  const value = field.subarray(5);
  if (type === 'A') return value.length === 1 ? [Buffer.from(name + type), value] : undefined;
  if (type === 'Z' || type === 'H')
    return value.includes(0) ? undefined : [Buffer.from(name + type), value, Buffer.of(0)];
  if (type === 'B') {
    const elementType = value.toString('latin1', 0, 1);
    const numbers = value.length === 1 ? [] : value[1] === COMMA ? numbersIn(value.subarray(2)) : [undefined];
    const bytes = encodeNumbers(numbers, elementType);
    return bytes && [Buffer.from(name + type + elementType), Buffer.from(Uint32Array.of(numbers.length).buffer), bytes];
  }
  const numbers = numbersIn(value);
  for (const stored of numbers.length > 1 ? '' : type === 'f' ? 'f' : 'CcSsIi') {
    const bytes = encodeNumbers(numbers, stored);
    if (bytes) return [Buffer.from(name + stored), bytes];
  }
  return undefined;
}

const NOT_FINITE = new Map([['nan', NaN], ['-nan', NaN], ['inf', Infinity], ['-inf', -Infinity]]); // prettier-ignore

function numbersIn(text: Buffer): (number | undefined)[] {
  const numbers: (number | undefined)[] = [];
  for (let from = 0, to = 0; to <= text.length; to++) {
    if (to < text.length && text[to] !== COMMA) continue;
    const number = decimalAt(text, from, to);
    numbers.push(Number.isNaN(number) ? NOT_FINITE.get(text.toString('latin1', from, to).toLowerCase()) : number);
    from = to + 1;
  }
  return numbers;
}

/** Undefined unless the type holds them all. */
function encodeNumbers(numbers: readonly (number | undefined)[], type: string): Buffer | undefined {
  const layout = NUMBER_TYPES.get(type);
  if (!layout) return undefined;
  const { size, min, max } = layout;
  const bytes = Buffer.allocUnsafe(size * numbers.length);
  for (let index = 0; index < numbers.length; index++) {
    const number = numbers[index];
    if (number === undefined) return undefined;
    if (type === 'f') bytes.writeFloatLE(number, size * index);
    else if (!Number.isInteger(number) || number < min || number > max) return undefined;
    else for (let byte = 0; byte < size; byte++) bytes[size * index + byte] = number >> (8 * byte);
  }
  return bytes;
}
