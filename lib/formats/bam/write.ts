import { BgzfSink } from '../../io/write/bgzf-sink.js';
import { openBinarySink, writeText } from '../../io/write/output.js';
import { type ByteStream, drainInto } from '../../io/write/sink.js';
import { writeSamLine } from '../sam/format.js';
import { TextBuffer } from '../text/text-buffer.js';
import { type AlignmentHeader, encodeBamHeader, formatSamHeader } from './header.js';
import { recordsIn } from './record.js';

/** `blocks` hold whole records. */
export async function writeBam(header: AlignmentHeader, blocks: ByteStream, path: string): Promise<void> {
  async function* data(): AsyncGenerator<Uint8Array> {
    yield encodeBamHeader(header);
    yield* blocks;
  }
  await drainInto(new BgzfSink(openBinarySink(path)), data());
}

export async function writeSam(
  header: AlignmentHeader,
  blocks: ByteStream,
  path: string,
  source: string,
): Promise<void> {
  async function* text(): AsyncGenerator<Uint8Array> {
    const out = new TextBuffer();
    yield formatSamHeader(header);
    for await (const block of blocks) {
      for (const record of recordsIn(block, source)) writeSamLine(out, record, header.contigs);
      yield out.take();
    }
  }
  await writeText(text(), path);
}
