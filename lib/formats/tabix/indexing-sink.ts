import { bytesOf } from '../../io/chunks.js';
import { InputError } from '../../io/errors.js';
import { BgzfSink } from '../../io/write/bgzf-sink.js';
import { openFileSink } from '../../io/write/file-sink.js';
import type { Sink } from '../../io/write/sink.js';
import { OrderCheck } from '../../table/order.js';
import { HASH, NEWLINE } from '../text/bytes.js';
import { FieldCache, Fields } from '../text/fields.js';
import { ContigIndex } from './binning.js';
import { encodeIndex, type TabixLayout } from './encode.js';

/** Writes BGZF text and, beside it, its tabix index. */
export class IndexingSink implements Sink {
  private readonly text: BgzfSink;
  private index: Sink | undefined;
  private readonly contigs: ContigIndex[] = [];
  private readonly fields = new Fields();
  private readonly chroms = new FieldCache((text) => text);
  private readonly order = new OrderCheck();
  private partLine: Buffer = Buffer.alloc(0);
  private offset = 0;
  private line = 0;

  constructor(
    private readonly path: string,
    private readonly layout: TabixLayout,
  ) {
    this.text = new BgzfSink(openFileSink(path));
  }

  write(chunk: Uint8Array): Promise<void> {
    const bytes = this.partLine.length > 0 ? Buffer.concat([this.partLine, chunk]) : bytesOf(chunk);
    const end = bytes.lastIndexOf(NEWLINE) + 1;
    const { fields } = this;
    fields.load(bytes.subarray(0, end));
    while (fields.step()) {
      if (++this.line <= this.layout.headerLines || bytes[fields.lineStart] === HASH) continue;
      this.addRow(this.offset + fields.lineStart, this.offset + fields.nextStart);
    }
    this.offset += end;
    this.partLine = Buffer.from(bytes.subarray(end));
    return this.text.write(chunk);
  }

  async close(): Promise<void> {
    await this.text.finishBlocks();
    const { suffix, bytes } = encodeIndex(this.contigs, this.layout, (offset) => this.text.virtualOffset(offset));
    await this.text.close();
    this.index = new BgzfSink(openFileSink(this.path + suffix));
    await this.index.write(bytes);
    await this.index.close();
  }

  async abort(): Promise<void> {
    await this.text.abort();
    await this.index?.abort();
  }

  private addRow(from: number, to: number): void {
    const { fields, layout, contigs } = this;
    const chrom = this.chroms.get(fields, 0);
    const start = fields.toNumber(layout.startColumn - 1) - (layout.zeroBased ? 0 : 1);
    const end = fields.toNumber(layout.endColumn - 1);
    const isBedLike = fields.count >= layout.endColumn && start >= 0 && end >= 0;
    const problem = isBedLike ? this.order.problem(chrom, start) : 'a row has no position';
    if (problem) throw new InputError(`cannot be indexed, as ${problem}; leave out --tabix`, { file: this.path });
    if (contigs.at(-1)?.name !== chrom) contigs.push(new ContigIndex(chrom, from));
    contigs[contigs.length - 1].add(start, end, from, to);
  }
}
