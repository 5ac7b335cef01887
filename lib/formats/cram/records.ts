// Turns a container into BAM records, as in section 10 of the CRAM specification. The library's own records will not do:
// they lose the types of tags and repeated tags, ignore an embedded reference, and guess the length of a template.
import { MAX_RECORD_BYTES } from '../../table/limits.js';
import { encodeRecord, LONGEST_NAME } from '../bam/encode.js';
import { MATE_REVERSE, MATE_UNMAPPED, PAIRED, UNMAPPED } from '../bam/record.js';
import { tagEnd } from '../bam/tags.js';
import { MappedRead } from './features.js';
import { joinMates, type SliceRecord } from './mates.js';
import { type CramReference, SliceReference } from './reference.js';
import { type Container, DataSeries, type Scheme, type Slice } from './series.js';

/** CRAM's own flags for a record. */
const [HAS_QUALITIES, IS_DETACHED, HAS_LATER_MATE, HAS_NO_BASES, KNOWN_FLAGS] = [1, 2, 4, 8, 15];
const SEVERAL_CONTIGS = -2;
/** htslib's note to itself on a record, which is not one of its tags. */
const HTSLIB_NOTE = 'cFC';
const NOTHING = new Uint8Array(0);

/** What records need from the rest of the file. */
export interface CramContext {
  readonly contigCount: number;
  readonly readGroups: readonly string[];
  readonly reference: CramReference;
  /** Starts the names made up for reads that were stored without. */
  readonly namePrefix: string;
}

/** The records of a container, a block for each slice that has any. */
export async function decodeContainer(container: Container, context: CramContext): Promise<Buffer[]> {
  const { landmarks, length, numRecords } = await container.getHeader();
  const scheme = await container.getCompressionScheme();
  if (!scheme) return [];
  const slices = landmarks.map((start, index) =>
    container.getSlice(start, (landmarks.at(index + 1) ?? length) - start),
  );
  let count = 0;
  for (const slice of slices) count += (await slice.getHeader()).parsedContent.numRecords;
  if (count !== numRecords) throw new Error(`a container claims ${numRecords} records, and its slices ${count}`);
  const blocks: Buffer[] = [];
  for (const slice of slices) blocks.push(await decodeSlice(slice, scheme, context));
  return blocks.filter((block) => block.length > 0);
}

async function decodeSlice(slice: Slice, scheme: Scheme, context: CramContext): Promise<Buffer> {
  const header = (await slice.getHeader()).parsedContent;
  if (!hasPlace(header)) throw new Error('a slice has the header of CRAM 1');
  const { refSeqId: contig, refSeqStart, refSeqSpan, refBaseBlockId, md5 = [], numRecords, recordCounter } = header;
  const series = new DataSeries(scheme, await slice.getBlocks());
  const reference = new SliceReference(context.reference, {
    contig,
    start: Math.max(0, refSeqStart - 1),
    end: refSeqStart - 1 + refSeqSpan,
    md5: md5.some((byte) => byte !== 0) ? Buffer.from(md5).toString('hex') : undefined,
    embedded: contig !== -1 && refBaseBlockId >= 0 ? series.block(refBaseBlockId) : undefined,
  });
  const reader = new RecordReader(series, reference, context, contig, refSeqStart);
  const records: SliceRecord[] = [];
  while (records.length < numRecords) records.push(reader.read(records.length));
  series.checkBounds();
  joinMates(records, (index) => Buffer.from(`${context.namePrefix}:${recordCounter + index + 1}`));
  if (records.some(({ name }) => name.length > LONGEST_NAME)) throw new Error("a read's name is too long");
  return Buffer.concat(records.map(encodeRecord));
}

type SliceHeader = Awaited<ReturnType<Slice['getHeader']>>['parsedContent'];
type Place = Record<'refSeqId' | 'refSeqStart' | 'refSeqSpan' | 'refBaseBlockId', number>;

function hasPlace(header: SliceHeader): header is SliceHeader & Place {
  return 'refSeqId' in header;
}

class RecordReader {
  constructor(
    private readonly series: DataSeries,
    private readonly reference: SliceReference,
    private readonly context: CramContext,
    private readonly sliceContig: number,
    /** The start of the record before, counted from 1. */
    private start: number,
  ) {}

  read(index: number): SliceRecord {
    const { series } = this;
    const flag = series.number('BF');
    const cramFlags = series.number('CF');
    if (cramFlags & ~KNOWN_FLAGS) throw new Error(`a read has the unknown CRAM flags ${cramFlags & ~KNOWN_FLAGS}`);
    const contig = this.checked(this.sliceContig === SEVERAL_CONTIGS ? series.number('RI') : this.sliceContig);
    const length = series.number('RL');
    if (length < 0 || 1.5 * length > MAX_RECORD_BYTES) throw new Error(`a read claims ${length} bases`);
    this.start = series.number('AP') + (series.scheme.APdelta ? this.start : 0);
    const readGroup = series.number('RG');
    const record: SliceRecord = {
      name: series.scheme.readNamesIncluded ? this.name() : NOTHING,
      flag,
      contig,
      position: this.start - 1,
      end: this.start,
      mappingQuality: 0,
      cigar: [],
      mateContig: -1,
      matePosition: -1,
      templateLength: 0,
      bases: NOTHING,
      qualities: undefined,
      tags: [],
      next: undefined,
    };
    if (cramFlags & IS_DETACHED) this.readMate(record);
    else if (cramFlags & HAS_LATER_MATE) record.next = index + 1 + (series.number('NF') >>> 0);
    record.tags = this.tags(readGroup);
    this.readSequence(record, length, cramFlags);
    return record;
  }

  private checked(contig: number): number {
    if (contig >= -1 && contig < this.context.contigCount) return contig;
    throw new Error('a record is on a contig that the header lacks');
  }

  private name(): Uint8Array {
    const name = this.series.array('RN');
    return name.at(-1) === 0 ? name.subarray(0, -1) : name;
  }

  private readMate(record: SliceRecord): void {
    const { series } = this;
    const mateFlags = series.number('MF');
    record.flag |= (mateFlags & 1 ? PAIRED | MATE_REVERSE : 0) | (mateFlags & 2 ? MATE_UNMAPPED : 0);
    if (!series.scheme.readNamesIncluded) record.name = this.name();
    const mateContig = series.number('NS');
    // Some writers leave any number here for a single read.
    if (record.flag & PAIRED) record.mateContig = this.checked(mateContig);
    record.matePosition = series.number('NP') - 1;
    record.templateLength = series.number('TS');
  }

  private tags(readGroup: number): Uint8Array[] {
    const { series } = this;
    const ids = series.scheme.tagIdsDictionary.at(series.number('TL') >>> 0);
    if (!ids) throw new Error("a read's tags are not in the dictionary");
    const tags = ids.flatMap((id) => {
      const value = series.tag(id);
      const needsEnd = (id[2] === 'Z' || id[2] === 'H') && value.at(-1) !== 0;
      const tag = Buffer.concat([Buffer.from(id), value], id.length + value.length + Number(needsEnd));
      if (tagEnd(tag, 0, tag.length) !== tag.length) throw new Error(`tag ${id} has a value that is not of its type`);
      return id === HTSLIB_NOTE ? [] : [tag];
    });
    if (readGroup === -1) return tags;
    const name = this.context.readGroups.at(readGroup >>> 0);
    if (name === undefined) throw new Error('a record is in a read group that the header lacks');
    return [...tags, Buffer.from(`RGZ${name}\0`, 'latin1')];
  }

  private readSequence(record: SliceRecord, length: number, cramFlags: number): void {
    const { series } = this;
    const hasBases = (cramFlags & HAS_NO_BASES) === 0;
    if (record.flag & UNMAPPED) record.bases = series.bytes('BA', hasBases ? length : 0);
    else {
      this.context.reference.check(record.contig);
      const read = new MappedRead(
        series,
        hasBases ? this.reference : undefined,
        record.contig,
        record.position,
        length,
      );
      record.cigar = read.cigar;
      record.bases = read.bases;
      record.qualities = read.qualities;
      record.end = read.end;
      record.mappingQuality = series.number('MQ');
    }
    if (cramFlags & HAS_QUALITIES) record.qualities = series.bytes('QS', length);
    if (!hasBases) record.bases = record.qualities = NOTHING;
  }
}
