// The gene track.
import { parseGeneTable } from '../../formats/gene-tables/gene-table.js';
import { type Gene, partOf } from '../../formats/gene-tables/gene.js';
import { isGff, readGeneModels } from '../../formats/gff/read-gff.js';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { listSome } from '../../io/errors.js';
import { openInput } from '../../io/read/input.js';
import type { Reporter } from '../../io/reporter.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import type { Region } from '../../table/region.js';
import { textWidth } from '../font.js';
import type { Layered } from '../page.js';
import { clamp, counted, locus, tooltip } from '../parts.js';
import { INK, LABEL_SIZE, POINTS_PER_INCH } from '../theme.js';
import { emptyPanel, panelOf, positionEncoding, type View } from './panel.js';

const ROW = { named: 28, bare: 12 };
const MOST_NAMED_ROWS = 12;
const GAP = 8;

export async function readGenesIn(path: string, region: Region, report: Reporter): Promise<Gene[]> {
  const input = await openInput(path);
  const all = isGff(input) ? await readGeneModels(input, report) : (await parseGeneTable(input, report)).genes;
  const onContig = all.filter(({ chrom }) => chrom === region.chrom);
  if (onContig.length === 0) {
    const contigs = new Set(all.map(({ chrom }) => chrom));
    report.warn(`${input.name}: has no gene on ${region.chrom}, only on ${listSome(contigs, 3)}`);
  }
  return onContig.filter(({ start, end }) => start < region.end && end > region.start);
}

interface Placed {
  readonly gene: Gene;
  readonly label: string;
  /** The position of the label's middle, in bases. */
  readonly middle: number;
  readonly row: number;
}

/** Puts each gene in the first row where neither it nor its name meets another. */
export function packGenes(genes: readonly Gene[], { region, width }: View, named: boolean): Placed[] {
  const basesPerPoint = (region.end - region.start) / width;
  const boxes = genes.map((gene) => {
    const label = named ? [`${gene.name} →`, `← ${gene.name}`, gene.name][gene.strand] : '';
    const half = (textWidth(label, LABEL_SIZE) / 2 + (named ? 2 : 0)) * basesPerPoint;
    const [start, end] = [Math.max(gene.start, region.start), Math.min(gene.end, region.end)];
    const middle = clamp((start + end) / 2, region.start + half, region.end - half);
    return { gene, label, middle, left: Math.min(start, middle - half), right: Math.max(end, middle + half) };
  });
  const rowEnds: number[] = [];
  return boxes
    .sort((a, b) => a.left - b.left)
    .map((box) => {
      const free = rowEnds.findIndex((end) => end <= box.left);
      const row = free < 0 ? rowEnds.length : free;
      rowEnds[row] = box.right + (named ? GAP : 1) * basesPerPoint;
      return { ...box, row };
    });
}

const rowsOf = (placed: readonly Placed[]): number => placed.reduce((most, { row }) => Math.max(most, row + 1), 0);

export function genePanel(track: TrackOf<'genes'>, genes: readonly Gene[], view: View): Layered {
  if (genes.length === 0) return emptyPanel(track, 'Genes', 'No gene is in this region.', view);
  const withNames = packGenes(genes, view, true);
  const named = rowsOf(withNames) <= Math.max(MOST_NAMED_ROWS, (track.height * POINTS_PER_INCH) / ROW.named);
  const placed = named ? withNames : packGenes(genes, view, false);
  const rowHeight = named ? ROW.named : ROW.bare;
  const height = Math.max(track.height, (rowsOf(placed) * rowHeight + 2) / POINTS_PER_INCH);

  const lines = placed.map(({ gene, label, middle, row }) => {
    const { name, id, chrom, start, end, strand } = gene;
    const at = `${locus(chrom, start, end)} ${STRAND_SYMBOLS[strand]}`;
    return { x: start, x2: end, y: (row + 1) * rowHeight - 6, middle, label, name, id, at };
  });
  // Without names the region is so wide that exons could not be told apart.
  const exons = placed.flatMap(({ gene }, index) =>
    (named ? partOf(gene, 'exons') : [gene])
      .filter(({ start, end }) => start < view.region.end && end > view.region.start)
      .map(({ start, end }) => ({ ...lines[index], x: start, x2: end })),
  );
  const y = { field: 'y', type: 'quantitative', scale: null, axis: null } as const;
  const encoding = {
    x: positionEncoding('x', view),
    x2: { field: 'x2' },
    y,
    tooltip: tooltip({ Gene: 'name', Id: 'id', Place: 'at' }),
  };
  const notes = named ? [] : [`${counted(genes.length, 'gene')}: too many to show names and exons.`];
  return panelOf({ ...track, height }, 'Genes', notes, view, [
    { data: { values: lines }, mark: { type: 'rule', color: INK, clip: true }, encoding },
    { data: { values: exons }, mark: { type: 'rule', color: INK, strokeWidth: 9, clip: true }, encoding },
    {
      data: { values: lines },
      mark: { type: 'text', baseline: 'bottom', dy: -7, clip: true },
      encoding: { x: positionEncoding('middle', view), y, text: { field: 'label' } },
    },
  ]);
}
