import { BASE_LETTERS, type BamRecord, CIGAR_LETTERS, FIXED_SIZE, int32At } from '../bam/record.js';
import { ARRAY_HEADER_SIZE, NUMBER_TYPES, numberAt, TAG_HEADER_SIZE, tagType } from '../bam/tags.js';
import { COMMA } from '../text/bytes.js';
import { formatF32 } from '../text/numbers.js';
import type { TextBuffer } from '../text/text-buffer.js';

const PHRED_OFFSET = 33;

export function writeSamLine(out: TextBuffer, record: BamRecord, contigs: readonly string[]): void {
  const { bytes, from, contig, length, qualitiesAt } = record;
  const mateContig = int32At(bytes, from + 24);
  out
    .bytes(bytes, from + FIXED_SIZE, record.nameEnd)
    .tab()
    .number(record.flag)
    .tab();
  out
    .text(contig < 0 ? '*' : contigs[contig])
    .tab()
    .number(record.position + 1)
    .tab()
    .number(bytes[from + 13])
    .tab();
  for (let index = 0; index < record.cigarLength; index++) {
    const operation = record.operation(index);
    out.number(operation >>> 4).text(CIGAR_LETTERS.charAt(operation & 15) || '?');
  }
  out.text(record.cigarLength === 0 ? '*\t' : '\t');
  out.text(mateContig < 0 ? '*' : mateContig === contig ? '=' : contigs[mateContig]).tab();
  out
    .number(int32At(bytes, from + 28) + 1)
    .tab()
    .number(int32At(bytes, from + 32))
    .tab();
  for (let offset = 0; offset < length; offset++) out.byte(BASE_LETTERS.charCodeAt(record.baseAt(offset)));
  out.text(length === 0 ? '*\t' : '\t');
  if (length === 0 || bytes[qualitiesAt] === 0xff) out.text('*');
  else for (let at = qualitiesAt; at < record.tagsAt; at++) out.byte(bytes[at] + PHRED_OFFSET);

  for (let at = record.tagsAt; at < record.to; at = record.nextTag(at)) {
    const type = tagType(bytes, at);
    if (type === 'B' && at + ARRAY_HEADER_SIZE === record.cigarAt) continue;
    out
      .tab()
      .bytes(bytes, at, at + 2)
      .text(`:${type !== 'f' && NUMBER_TYPES.has(type) ? 'i' : type}:`);
    writeTagValue(out, record, at);
  }
  out.newline();
}

export function writeTagValue(out: TextBuffer, record: BamRecord, tag: number): void {
  const { bytes } = record;
  const end = record.nextTag(tag);
  const type = tagType(bytes, tag);
  const value = tag + TAG_HEADER_SIZE;
  if (NUMBER_TYPES.has(type)) {
    writeNumber(out, numberAt(bytes, value, type), type);
  } else if (type === 'B') {
    const elementType = String.fromCharCode(bytes[value]);
    const size = NUMBER_TYPES.get(elementType)?.size ?? 1;
    out.text(elementType);
    for (let at = tag + ARRAY_HEADER_SIZE; at < end; at += size)
      writeNumber(out.byte(COMMA), numberAt(bytes, at, elementType), elementType);
  } else {
    out.bytes(bytes, value, type === 'A' ? end : end - 1);
  }
}

function writeNumber(out: TextBuffer, value: number, type: string): void {
  if (type === 'f') out.text(formatF32(value).toLowerCase());
  else out.number(value);
}
