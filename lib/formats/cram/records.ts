// @gmod/cram decodes a slice. This turns what it gives into BAM records.
import type { CramFile, CramRecord } from '@gmod/cram';
import { encodeRecord } from '../bam/encode.js';
import { CIGAR_LETTERS } from '../bam/record.js';

export type Container = ReturnType<CramFile['getContainerAtPosition']>;

/** The records of a container, a block for each slice. */
export async function decodeContainer(container: Container, readGroups: readonly string[]): Promise<Buffer[]> {
  const { landmarks, length, numRecords } = await container.getHeader();
  if (numRecords === 0) return [];
  const tags = await keepRawTags(container);
  const blocks: Buffer[] = [];
  for (const [index, start] of landmarks.entries()) {
    const records = await container.getSlice(start, (landmarks.at(index + 1) ?? length) - start).getAllRecords();
    blocks.push(Buffer.concat(records.map((record) => toBam(record, tags, readGroups))));
  }
  return blocks;
}

/**
 * The library gives tags as values, which loses their types: `B:C` and `B:S` mean different things to PacBio's tools.
 * CRAM stores them in BAM's encoding, so each codec is made to put its bytes in a list, and to give their place in it.
 */
async function keepRawTags(container: Container): Promise<Uint8Array[]> {
  const tags: Uint8Array[] = [];
  const scheme = await container.getCompressionScheme();
  if (!scheme) throw new Error('a container has no compression header');
  for (const id of Object.keys(scheme.tagEncoding)) {
    const codec = scheme.getCodecForTag(id);
    const decode = codec.decode.bind(codec);
    codec.decode = (...state) => {
      const value = decode(...state);
      if (!(value instanceof Uint8Array)) throw new Error(`tag ${id} is not stored as bytes`);
      const needsEnd = /[ZH]$/.test(id) && value.at(-1) !== 0;
      return tags.push(Buffer.concat([Buffer.from(id), value, Buffer.alloc(needsEnd ? 1 : 0)])) - 1;
    };
    // Keeps the library from going round the codec.
    scheme.tagEncoding[id] = { codecId: 0, parameters: {}, parametersBytes: 0 };
  }
  return tags;
}

function toBam(record: CramRecord, rawTags: readonly Uint8Array[], readGroups: readonly string[]): Buffer {
  const bases = record.isUnknownBases() || record.readLength === 0 ? '' : record.getReadBases();
  if (typeof bases !== 'string') throw new Error('the bases of a read cannot be restored');
  // htslib's own note on a record is not one of its tags.
  const tags = Object.entries(record.tags).flatMap(([name, place]) => (name === 'cF' ? [] : [rawTags[Number(place)]]));
  if (record.readGroupId >= 0) tags.push(Buffer.from(`RGZ${readGroups[record.readGroupId]}\0`, 'latin1'));
  const cigar = record.isSegmentUnmapped() ? [] : [...record.getCigarString().matchAll(/(\d+)(\D)/g)];
  return encodeRecord({
    name: Buffer.from(record.readName ?? String(record.uniqueId)),
    flag: record.flags,
    contig: record.sequenceId,
    position: record.alignmentStart - 1,
    mappingQuality: record.mappingQuality ?? 0,
    cigar: cigar.map(([, length, kind]) => Number(length) * 16 + CIGAR_LETTERS.indexOf(kind)),
    mateContig: record.mate?.sequenceId ?? -1,
    matePosition: (record.mate?.alignmentStart ?? 0) - 1,
    templateLength: record.templateLength ?? record.templateSize ?? 0,
    bases: Buffer.from(bases, 'latin1'),
    qualities: record.qualityScores?.length === bases.length ? record.qualityScores : undefined,
    tags,
  });
}
