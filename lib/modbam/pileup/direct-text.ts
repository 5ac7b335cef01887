// Has the kernel write a tally as bedMethyl text, with no batches between. RowMaker makes the rows that it cannot.
import { SPACE, TAB } from '../../formats/text/bytes.js';
import { KIND_SIZE, NAME_SIZE } from '../../kernel/pileup/constants.js';
import { LONGEST_CHROM, type PileupKernel } from './kernel.js';
import type { Layout, PileupText } from './layout.js';
import { kindsOf, type RowStyle } from './rows.js';
import type { SiteTally, State } from './tally.js';

export class DirectText {
  private states: readonly State[] = [];
  private kindCount = 0;

  constructor(
    private readonly tally: SiteTally,
    private readonly style: RowStyle,
    private readonly layout: Layout,
    private readonly text: PileupText,
  ) {}

  /** Returns false, having written nothing, if the kernel cannot make these rows. */
  write(chrom: string, key: string): boolean {
    const { tally, style, layout } = this;
    const { wasm } = tally;
    const isUsual = style.motifs.length <= 1 && !style.combineStrands && !layout.isBedGraph && !layout.isPhased;
    if (!wasm || !isUsual || 3 * chrom.length > LONGEST_CHROM) return false;
    if (this.states !== tally.states) this.describeKinds(wasm);
    const chromLength = wasm.bytes.write(chrom, wasm.at.CHROM);
    wasm.startRows();
    for (;;) {
      const end = wasm.writeRows(
        chromLength,
        tally.start,
        tally.states.length,
        this.kindCount,
        layout.mixedDelim ? SPACE : TAB,
      );
      if (end === wasm.at.TEXT) return true;
      this.text.addText(key, wasm.bytes, wasm.at.TEXT, end);
    }
  }

  private describeKinds({ bytes, at }: PileupKernel): void {
    const kinds = kindsOf(this.tally, this.style.combineMods);
    kinds.forEach(({ name, base, column, canonicalColumn }, index) => {
      const kind = at.KINDS + index * KIND_SIZE;
      new Int32Array(bytes.buffer, kind + NAME_SIZE).set([
        bytes.write(`\t${name}`, kind),
        base,
        column,
        canonicalColumn,
      ]);
    });
    this.kindCount = kinds.length;
    this.states = this.tally.states;
    bytes.set(
      this.states.map(({ base }) => base),
      at.STATE_BASES,
    );
  }
}
