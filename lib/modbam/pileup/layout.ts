// Writes a pileup's rows as bedMethyl or bedGraph, and sorts the text by the file that it goes to.
import { type BedMethylStyle, writeBedMethylRows } from '../../formats/site-exports/bedmethyl.js';
import { TextBuffer } from '../../formats/text/text-buffer.js';
import { transferableCopy } from '../../io/buffers.js';
import type { Motif } from '../../motif/reference-motif.js';
import type { Batch } from '../../table/batch.js';
import { entryOf } from '../maps.js';

const STRAND_WORDS = ['positive', 'negative', 'combined'];

/** How a pileup is split and written. */
export interface Layout extends BedMethylStyle {
  readonly partitionTags?: readonly string[];
  readonly isBedGraph?: boolean;
  /** The haplotypes are the samples of one site table. */
  readonly isPhased?: boolean;
  /** Each haplotype has a bedMethyl, and all the reads together have a third. */
  readonly hasHaplotypeFiles?: boolean;
}

/** Collects rows as text, by the file that they go to. */
export class PileupText {
  private readonly files = new Map<string, TextBuffer>();
  private readonly pieces: [string, Uint8Array][] = [];

  constructor(
    private readonly layout: Layout,
    private readonly motifs: readonly Motif[],
  ) {}

  /** `key` names the rows' partition, and is empty if the reads are not partitioned. */
  add(key: string, batch: Batch): void {
    if (this.layout.isBedGraph) this.addBedGraph(key, batch);
    else writeBedMethylRows(this.file(`${key}.bed`), batch, this.layout);
  }

  /** Adds rows that are bedMethyl text already. */
  addText(key: string, bytes: Uint8Array, from: number, to: number): void {
    if (this.file(`${key}.bed`).bytes(bytes, from, to).isFull) this.cutPiece(`${key}.bed`);
  }

  take(): [string, Uint8Array][] {
    for (const name of this.files.keys()) if (!this.cutPiece(name)) this.files.delete(name);
    return this.pieces.splice(0);
  }

  /** Returns whether there was any text. */
  private cutPiece(name: string): boolean {
    const text = this.file(name).take();
    if (text.length > 0) this.pieces.push([name, transferableCopy(text)]);
    return text.length > 0;
  }

  private addBedGraph(key: string, { chrom, length, start, name, names, strand, counts, width }: Batch): void {
    const outs: (TextBuffer | undefined)[] = [];
    for (let row = 0; row < length; row++) {
      const out = (outs[3 * name[row] + strand[row]] ??= this.file(
        this.bedGraphName(key, names[name[row]], strand[row]),
      ));
      const valid = counts[row * width + 1];
      out
        .text(chrom)
        .tab()
        .number(start[row])
        .tab()
        .number(start[row] + 1)
        .tab();
      out
        .f32(counts[row * width] / valid)
        .tab()
        .number(valid)
        .newline();
    }
  }

  private bedGraphName(key: string, name: string, strand: number): string {
    const [code, ...label] = name.split(',');
    const motif = this.motifs.length === 1 ? `${this.motifs[0].sequence}${this.motifs[0].offset}` : label.join('');
    return `${[key, code, motif, STRAND_WORDS[strand]].filter((part) => part !== '').join('_')}.bedgraph`;
  }

  private file(name: string): TextBuffer {
    return entryOf(this.files, name, () => new TextBuffer());
  }
}
