// The tracks of genes and of the rows of a BED.
import { type Gene, partOf } from '../../formats/gene-tables/gene.js';
import { sampleNameOf } from '../../formats/site-formats/file-names.js';
import type { TrackOf } from '../../formats/tracks-file/tracks-file.js';
import { STRAND_SYMBOLS } from '../../table/batch.js';
import { textWidth } from '../font.js';
import type { Layered } from '../page.js';
import { clamp, counted, locus, tooltip } from '../parts.js';
import { INK, LABEL_SIZE, POINTS_PER_INCH } from '../theme.js';
import { emptyPanel, heightOf, packRows, panelOf, positionEncoding, rowCount, type View } from './panel.js';

const ROW = { named: 28, bare: 12 };
const MOST_NAMED_ROWS = 12;
/** Deeper stacks of nameless rows are folded onto these. */
const MOST_BARE_ROWS = 40;
const MOST_FEATURES = 20_000;
const GAP = 8;

/** Keeps a name over the part of its gene that is in view, and inside the panel. `datum.half` is a share of its width. */
const MIDDLE_IN_VIEW = `clamp(
  (max(datum.x, domain('x')[0]) + min(datum.x2, domain('x')[1])) / 2,
  domain('x')[0] + datum.half * span(domain('x')),
  domain('x')[1] - datum.half * span(domain('x')))`.replace(/\s+/g, ' ');

/** Puts each gene in the first row where neither it nor its name meets another. */
export function packGenes(genes: readonly Gene[], { region, width }: Pick<View, 'region' | 'width'>, named: boolean) {
  const basesPerPoint = (region.end - region.start) / width;
  const boxes = genes.map((gene) => {
    const label = named && gene.name !== '' ? [`${gene.name} →`, `← ${gene.name}`, gene.name][gene.strand] : '';
    const half = (textWidth(label, LABEL_SIZE) / 2 + (named ? 2 : 0)) * basesPerPoint;
    const [start, end] = [Math.max(gene.start, region.start), Math.min(gene.end, region.end)];
    const middle = clamp((start + end) / 2, region.start + half, region.end - half);
    return {
      gene,
      label,
      half: half / basesPerPoint / width,
      left: Math.min(start, middle - half),
      right: Math.max(end, middle + half),
    };
  });
  return packRows(boxes, (named ? GAP : 0) * basesPerPoint);
}

export function genePanel(track: TrackOf<'genes' | 'bed'>, genes: readonly Gene[], view: View): Layered {
  const [title, noun] = track.kind === 'genes' ? ['Genes', 'gene'] : [sampleNameOf(track.file), 'region'];
  if (genes.length === 0) return emptyPanel(track, title, `No ${noun} lies here.`, view);
  if (genes.length > MOST_FEATURES)
    return emptyPanel(track, title, `${counted(genes.length, noun)} are too many to draw.`, view);
  const hasNames = genes.some(({ name }) => name !== '');
  const withNames = packGenes(genes, view, true);
  const named =
    hasNames && rowCount(withNames) <= Math.max(MOST_NAMED_ROWS, (track.height * POINTS_PER_INCH) / ROW.named);
  const placed = named
    ? withNames
    : packGenes(genes, view, false).map((box) => ({ ...box, row: box.row % MOST_BARE_ROWS }));
  const rowHeight = named ? ROW.named : ROW.bare;

  const lines = placed.map(({ gene, label, half, row }) => {
    const { name, id, chrom, start, end, strand } = gene;
    const at = `${locus(chrom, start, end)} ${STRAND_SYMBOLS[strand]}`;
    return { x: start, x2: end, y: (row + 1) * rowHeight - 6, half, label, name, id, at };
  });
  // Without names the region is so wide that exons could not be told apart.
  const boxes = placed.flatMap(({ gene }, index) =>
    (named && gene.parts ? partOf(gene, 'exons') : [gene])
      .filter(({ start, end }) => start < view.region.end && end > view.region.start)
      // A box too narrow to see is widened to half a point.
      .map(({ start, end }) => ({
        ...lines[index],
        x: start,
        x2: Math.max(end, start + (view.region.end - view.region.start) / view.width / 2),
      })),
  );
  const y = { field: 'y', type: 'quantitative', scale: null, axis: null } as const;
  const tips = tooltip({ [track.kind === 'genes' ? 'Gene' : 'Name']: 'name', Id: 'id', Place: 'at' });
  const encoding = { x: positionEncoding('x', view), x2: { field: 'x2' }, y, tooltip: tips };
  const color = track.kind === 'genes' ? INK : '#737373';
  const notes = named || !hasNames ? [] : [`${counted(genes.length, noun)}: too many to name.`];
  const panel = panelOf(track, title, notes, view, [
    { data: { values: lines }, mark: { type: 'rule', color, clip: true }, encoding },
    { data: { values: boxes }, mark: { type: 'rule', color, strokeWidth: 9, clip: true }, encoding },
    {
      data: { values: lines },
      transform: [
        { filter: "datum.x2 > domain('x')[0] && datum.x < domain('x')[1]" },
        { calculate: MIDDLE_IN_VIEW, as: 'middle' },
      ],
      mark: { type: 'text', baseline: 'bottom', dy: -7, clip: true },
      encoding: { x: positionEncoding('middle', view), y, text: { field: 'label' }, tooltip: tips },
    },
  ]);
  return { ...panel, height: Math.max(heightOf(track, view), rowCount(placed) * rowHeight + 2) };
}
