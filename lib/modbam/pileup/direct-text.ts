// Has the kernel write a tally as bedMethyl text, with no batches between. RowMaker makes the rows that it cannot.
import { SPACE, TAB } from '../../formats/text/bytes.js';
import { CARRIED, FIRST_STATE, KIND_SIZE, NAME_SIZE } from '../../kernel/pileup/constants.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { LONGEST_CHROM, type PileupKernel } from './kernel.js';
import type { Layout, PileupText } from './layout.js';
import { type Kind, kindsOf, type RowStyle } from './rows.js';
import type { SiteTally, State } from './tally.js';

export class DirectText {
  private states: readonly State[] = [];
  private kinds: readonly Kind[] = [];

  constructor(
    private readonly tally: SiteTally,
    private readonly style: RowStyle,
    private readonly layout: Layout,
    private readonly text: PileupText,
  ) {}

  /** Returns false, having written nothing, if the kernel cannot make these rows. */
  write(chrom: string, key: string, motifMarks: readonly Uint8Array[]): boolean {
    const { tally, style, layout } = this;
    const { wasm } = tally;
    const hasOneRowEach = style.motifs.length <= 1 || (style.named?.areLabelled === false && !style.combineMods);
    const isUsual =
      hasOneRowEach && !style.combineStrands && !layout.isBedGraph && !layout.isPhased && !layout.isBedRMod;
    if (!wasm || !isUsual || 3 * chrom.length > LONGEST_CHROM) return false;
    if (this.states !== tally.states) this.describeKinds(wasm);
    if (motifMarks.length > 1) this.keepCodesOfOwnBase(motifMarks);
    const chromLength = wasm.bytes.write(chrom, wasm.at.CHROM);
    wasm.startRows();
    for (;;) {
      const end = wasm.writeRows(
        chromLength,
        tally.start,
        tally.states.length,
        this.kinds.length,
        layout.mixedDelim ? SPACE : TAB,
      );
      if (end === wasm.at.TEXT) return true;
      this.text.addText(key, wasm.bytes, wasm.at.TEXT, end);
    }
  }

  /** A code gets a row where a read carries it, so forgetting that one did leaves out the rows on mismatched bases. */
  private keepCodesOfOwnBase(motifMarks: readonly Uint8Array[]): void {
    const { tally } = this;
    const { counts, sites, slotCount } = tally;
    motifMarks.forEach((marks, motif) => {
      const others = this.kinds.filter(({ atMotif }) => !atMotif[motif]);
      const dropped = others.reduce((bits, { column }) => bits | (1 << (column - FIRST_STATE)), 0);
      for (const strand of [PLUS, MINUS]) {
        for (let slot = tally.slotFrom(0, strand); sites[slot] < marks.length; slot++)
          counts[CARRIED * slotCount + slot] &= ~(dropped & -((marks[sites[slot]] >> strand) & 1));
      }
    });
  }

  private describeKinds({ bytes, at }: PileupKernel): void {
    const kinds = kindsOf(this.tally, this.style);
    kinds.forEach(({ name, base, column, canonicalColumn }, index) => {
      const kind = at.KINDS + index * KIND_SIZE;
      new Int32Array(bytes.buffer, kind + NAME_SIZE).set([
        bytes.write(`\t${name}`, kind),
        base,
        column,
        canonicalColumn,
      ]);
    });
    this.kinds = kinds;
    this.states = this.tally.states;
    bytes.set(
      this.states.map(({ base }) => base),
      at.STATE_BASES,
    );
  }
}
