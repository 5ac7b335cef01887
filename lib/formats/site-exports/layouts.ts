// Each format as its community has it, and as biomodal's guide describes it.
import { type Batch, MINUS, STRAND_SYMBOLS } from '../../table/batch.js';
import { codeOf } from '../../table/names.js';
import { percentF32 } from '../text/numbers.js';
import type { TextBuffer } from '../text/text-buffer.js';
import { writeBedMethylPlace } from './bedmethyl.js';
import type { ExportLayout, Layouts } from './layout.js';

const writeSpan = (out: TextBuffer, { chrom, start, end }: Batch, row: number): TextBuffer =>
  out.text(chrom).tab().number(start[row]).tab().number(end[row]).tab();

const writeStrand = (out: TextBuffer, { strand }: Batch, row: number): TextBuffer =>
  out.byte(STRAND_SYMBOLS.charCodeAt(strand[row])).tab();

const writeBothCounts = (out: TextBuffer, { counts }: Batch, at: number): TextBuffer =>
  out
    .number(counts[at])
    .tab()
    .number(counts[at + 1] - counts[at]);

export const BISMARK: Layouts = {
  community: {
    suffix: 'bismark.cov.gz',
    listsUncovered: false,
    tabix: { zeroBased: false },
    write(out, batch, row, at) {
      const position = batch.start[row] + 1;
      out.text(batch.chrom).tab().number(position).tab().number(position).tab();
      writeBothCounts(out.rounded((100 * batch.counts[at]) / batch.counts[at + 1]).tab(), batch, at);
    },
  },
  biomodal: {
    suffix: 'bismark.bed.gz',
    listsUncovered: true,
    write(out, batch, row, at) {
      writeBothCounts(
        writeSpan(out, batch, row)
          .percent(batch.counts[at], batch.counts[at + 1])
          .tab(),
        batch,
        at,
      );
    },
  },
};

/** The counts that modkit's layout needs after the first two, following the calls of other codes. */
export const FAILED_CALLS = ['delete', 'fail', 'diff', 'nocall'] as const;
const VENDOR_LABELS = new Map([
  ['m', 'mC'],
  ['h', 'hmC'],
  ['C', 'modC'],
]);
const HIGHEST_SCORE = 1000;

export const BEDMETHYL: Layouts = {
  community: {
    suffix: 'bedmethyl.gz',
    listsUncovered: false,
    write(out, batch, row, at) {
      const { counts } = batch;
      const mod = counts[at];
      const valid = counts[at + 1];
      const other = Math.min(counts[at + 2], valid - mod);
      writeBedMethylPlace(out, batch, row, batch.names[batch.name[row]], valid);
      out
        .number(valid)
        .tab()
        .percent(mod, valid)
        .tab()
        .number(mod)
        .tab()
        .number(valid - mod - other)
        .tab()
        .number(other);
      for (let detail = 0; detail < FAILED_CALLS.length; detail++) out.tab().number(counts[at + 3 + detail]);
    },
  },
  biomodal: {
    suffix: 'bedmethyl.gz',
    listsUncovered: true,
    write(out, batch, row, at) {
      const valid = batch.counts[at + 1];
      const code = codeOf(batch.names[batch.name[row]]);
      writeBedMethylPlace(out, batch, row, VENDOR_LABELS.get(code) ?? code, Math.min(valid, HIGHEST_SCORE));
      out.number(valid).tab().percent(batch.counts[at], valid);
    },
  },
};

/** The batches' text columns are those that `withContexts` gives. */
function cytosineReport(contextColumn: number): ExportLayout {
  return {
    suffix: 'cxreport.txt.gz',
    listsUncovered: true,
    tabix: { endColumn: 2, zeroBased: false },
    write(out, batch, row, at) {
      writeStrand(
        out
          .text(batch.chrom)
          .tab()
          .number(batch.start[row] + 1)
          .tab(),
        batch,
        row,
      );
      writeBothCounts(out, batch, at).tab().text(batch.texts[contextColumn][row]).tab().text(batch.texts[2][row]);
    },
  };
}

export const CXREPORT: Layouts = { community: cytosineReport(0), biomodal: cytosineReport(1) };

const quant: ExportLayout = {
  suffix: 'quant.tsv.gz',
  listsUncovered: true,
  heading: (counts) => ['contig', 'position', 'strand', ...counts.map((name) => `num_${name}`)],
  tabix: { endColumn: 2, headerLines: 1 },
  write(out, batch, row, at) {
    writeStrand(out.text(batch.chrom).tab().number(batch.start[row]).tab(), batch, row);
    out
      .number(batch.counts[at])
      .tab()
      .number(batch.counts[at + 1]);
  },
};

export const QUANT: Layouts = { community: quant, biomodal: quant };

export function bedGraphLayouts(negativeStrandValues: boolean): Layouts {
  const layout = (isSigned: boolean): Omit<ExportLayout, 'listsUncovered'> => ({
    suffix: 'bedgraph.gz',
    write(out, batch, row, at) {
      const percent = percentF32(batch.counts[at], batch.counts[at + 1]);
      writeSpan(out, batch, row).f32(isSigned && batch.strand[row] === MINUS ? 0 - percent : percent);
    },
  });
  return {
    community: { ...layout(negativeStrandValues), listsUncovered: false, isShown: isBestStrand },
    biomodal: { ...layout(true), listsUncovered: true },
  };
}

/** A track has one value at a place: that of the better covered strand, or the first on a tie. */
function isBestStrand({ start, end, counts, width, length }: Batch, row: number, at: number): boolean {
  for (let other = Math.max(0, row - 2); other <= row + 2 && other < length; other++) {
    if (other === row || start[other] !== start[row] || end[other] !== end[row]) continue;
    const lead = counts[at + 1 + (other - row) * width] - counts[at + 1];
    if (lead > 0 || (lead === 0 && other < row)) return false;
  }
  return true;
}
