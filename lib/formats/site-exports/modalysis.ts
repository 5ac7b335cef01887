// modalysis's tables, as written. Its pileups are read in sites/, its genes in annotation/ and its DMRs in dmrs/.
import { InputError, listSome, UsageError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import type { Batch } from '../../table/batch.js';
import { fieldOffsets, type Header, samplesOf, type Table } from '../../table/header.js';
import { withoutStrands } from '../../table/strandless.js';
import { GENE_REGIONS, MODALYSIS_DMR_COLUMNS } from '../dmr/columns.js';
import type { DmrList } from '../dmr/list.js';
import { joinExpression } from '../gene-tables/gene-table.js';
import type { GeneTable } from '../gene-tables/gene.js';
import { formatBatches } from '../site-table/format.js';
import type { Row } from '../text/rows.js';
import type { TextBuffer } from '../text/text-buffer.js';

const PILEUP_HEADER = 'CHROMOSOME\tSTART\tEND\tMODIFICATION\tN_VALID_COV\tN_MOD';

function countOffsets(header: Header): { mod: number[]; valid: number[] } {
  if (header.rows !== 'sites') throw new InputError('the rows are regions, not sites; export before bed-window');
  return { mod: fieldOffsets(header, 'mod'), valid: fieldOffsets(header, 'valid') };
}

function writeSite(out: TextBuffer, batch: Batch, row: number, valid: number, mod: number): TextBuffer {
  out.text(batch.chrom).tab().number(batch.start[row]).tab().number(batch.end[row]).tab();
  return out.text(batch.names[batch.name[row]]).tab().number(valid).tab().number(mod);
}

export function formatPileup({ header, batches }: Table, report: Reporter): AsyncGenerator<Uint8Array> {
  const { mod, valid } = countOffsets(header);
  if (mod.length !== 1) {
    const choice = `pick one of ${listSome(samplesOf(header))} with --sample-ids, or give --table merged`;
    throw new UsageError(`a pileup holds one sample; ${choice}`);
  }
  return formatBatches(`${PILEUP_HEADER}\n`, batches, (out, batch) => {
    const { counts, width, length } = batch;
    let uncovered = 0;
    for (let row = 0, at = 0; row < length; row++, at += width) {
      if (counts[at + valid[0]] === 0) uncovered++;
      else writeSite(out, batch, row, counts[at + valid[0]], counts[at + mod[0]]).newline();
    }
    report.skip('sites with no coverage', uncovered);
  });
}

export interface MergeLimits {
  readonly minFiles: number;
  /** The percentage of the samples that must cover a site. */
  readonly minFileCoverage: number;
  readonly minReads: number;
}

/** The sum over the samples. Strand is not part of modalysis's key, so the limits apply once strands are added. */
export function formatMergedPileup(table: Table, limits: MergeLimits, report: Reporter): AsyncGenerator<Uint8Array> {
  const offsets = countOffsets(table.header);
  const samples = offsets.mod.length;
  const { minFiles, minFileCoverage, minReads } = limits;
  if (samples < minFiles)
    throw new UsageError(`no site can be in ${minFiles} of ${samples} samples; give more, or lower --min-files`);
  return formatBatches(`${PILEUP_HEADER}\tTOTAL_FILES\tN_FILES\n`, withoutStrands(table.batches), (out, batch) => {
    const { counts, width, length } = batch;
    let dropped = 0;
    for (let row = 0, at = 0; row < length; row++, at += width) {
      let mod = 0;
      let valid = 0;
      let files = 0;
      for (let sample = 0; sample < samples; sample++) {
        mod += counts[at + offsets.mod[sample]];
        valid += counts[at + offsets.valid[sample]];
        if (counts[at + offsets.valid[sample]] > 0) files++;
      }
      if (files === 0 || files < minFiles || (100 * files) / samples < minFileCoverage || valid < minReads) dropped++;
      else writeSite(out, batch, row, valid, mod).tab().number(samples).tab().number(files).newline();
    }
    report.skip('sites in too few samples or with too few reads', dropped);
  });
}

export function* modalysisGeneRows({ genes, expression }: GeneTable): Generator<Row> {
  const ifAnnotated = (cell: string): string[] => (expression.size > 0 ? [cell] : []);
  yield ['CHROMOSOME', 'START', 'END', 'GENE_ID', 'DESCRIPTION', ...ifAnnotated('EXPRESSION')];
  for (const { chrom, start, end, id, description } of genes)
    yield [chrom, start, end, id, description, ...ifAnnotated(joinExpression(expression, id))];
}

export async function* modalysisDmrRows(dmrs: DmrList): AsyncGenerator<Row> {
  const rows = dmrs[Symbol.asyncIterator]();
  const first = await rows.next();
  const regions = dmrs.columns?.geneFields ? GENE_REGIONS.map((region) => region.toUpperCase()) : [];
  yield [...MODALYSIS_DMR_COLUMNS, ...regions];
  for (let next = first; !next.done; next = await rows.next()) {
    const { chrom, start, end, score, pValue, effect, pctA, pctB, genes } = next.value;
    yield [chrom, start, end, score, pValue, effect, pctA, pctB, ...genes.map((ids) => ids.join(','))];
  }
}
