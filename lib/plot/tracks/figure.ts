// The figure of plot-tracks: reads the data of each track, and stacks their panels on one axis.
import type { Track, Tracks } from '../../formats/tracks-file/tracks-file.js';
import { InputError, quote } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { Region, Span } from '../../table/region.js';
import type { Layered, Plot } from '../page.js';
import { extentOf, heading } from '../parts.js';
import { POINTS_PER_INCH } from '../theme.js';
import type { Annotations } from './annotations.js';
import { dmrPanels, readDmrBars } from './dmr-bars.js';
import { genePanel } from './genes.js';
import { groupsOf } from './groups.js';
import { sitePanel } from './methylation.js';
import { heightOf, positionEncoding, type View } from './panel.js';
import { readReads } from './read-reads.js';
import type { SiteSources, SiteTrack } from './read-sites.js';
import { readsPanel } from './reads.js';

/** The place in view, which follows the zoom. */
const PLACE = "chrom + ':' + format(domain('x')[0], ',d') + '-' + format(domain('x')[1], ',d')";

export interface Sources {
  readonly region: Region;
  readonly sites: SiteSources;
  readonly annotations: Annotations;
  readonly report: Reporter;
}

/** A track whose data has been read. It can be drawn once the end of the region is known. */
interface Loaded {
  readonly lastPosition?: number | undefined;
  readonly contigLength?: number | undefined;
  readonly groups?: readonly string[];
  readonly highlights?: readonly Span[];
  draw(view: View): Layered[];
}

const blank = (view: View, height: number, axisTitle?: string): Layered => ({
  width: view.width,
  height,
  data: { values: [] },
  layer: [{ mark: 'point', encoding: { x: positionEncoding('x', view, axisTitle) } }],
});

const lastEnd = (spans: readonly Span[]): number => extentOf(spans.map(({ end }) => end))[1];
const isOfSites = (track: Track): track is SiteTrack => 'data' in track;

async function load(
  track: Track,
  all: readonly Track[],
  { region, sites, annotations, report }: Sources,
): Promise<Loaded> {
  switch (track.kind) {
    case 'spacer':
      return { draw: (view) => [blank(view, heightOf(track, view))] };
    case 'axis':
      return { draw: (view) => [blank(view, 1, track.title ?? `Position on ${region.chrom} (bp)`)] };
    case 'highlight': {
      const stated = track.regions.filter(({ chrom }) => chrom === region.chrom);
      const elsewhere = track.regions.find(({ chrom }) => chrom !== region.chrom);
      if (elsewhere)
        report.warn(`the highlight ${quote(elsewhere.text)} is neither a file nor a region on ${region.chrom}`);
      const listed = track.file === undefined ? [] : await annotations.featuresIn(track.file, region);
      return { highlights: [...stated, ...listed], draw: () => [] };
    }
    case 'dmr': {
      const found = await readDmrBars(track, region, report);
      return {
        lastPosition: lastEnd(found.flatMap(({ bars }) => bars.best())),
        draw: (view) => dmrPanels(track, found, view),
      };
    }
    case 'genes':
    case 'bed': {
      const genes = await (track.kind === 'genes'
        ? annotations.genesIn(track.file, region)
        : annotations.featuresIn(track.file, region));
      return { lastPosition: lastEnd(genes), draw: (view) => [genePanel(track, genes, view)] };
    }
    case 'reads': {
      const reads = await readReads(track, region, report);
      return { contigLength: reads.contigLength, draw: (view) => [readsPanel(track, reads, view)] };
    }
    default: {
      const bins = await sites.binsOf(track, all.filter(isOfSites));
      const groups = await groupsOf(track, bins.samples, report);
      return {
        lastPosition: bins.list().at(-1)?.position,
        contigLength: sites.contigLength,
        groups: groups.map(({ name }) => name),
        draw: (view) => [sitePanel(track, bins, groups, view)],
      };
    }
  }
}

export function padded(region: Region, padding: number): Region {
  return { ...region, start: Math.max(0, region.start - padding), end: Math.min(MAX_POSITION, region.end + padding) };
}

export async function tracksPlot({ title, width, tracks }: Tracks, sources: Sources): Promise<Plot> {
  const { region, report } = sources;
  const axis: Track[] = tracks.some(({ kind }) => kind === 'axis') ? [] : [{ kind: 'axis', title: undefined }];
  const loaded: Loaded[] = [];
  for (const track of [...tracks, ...axis]) loaded.push(await load(track, tracks, sources));

  const { chrom, start } = region;
  const [, last] = extentOf([0, ...loaded.map(({ lastPosition = 0 }) => Math.ceil(lastPosition))]);
  const contigLength = loaded.find((track) => track.contigLength !== undefined)?.contigLength;
  if (region.text === chrom && last === 0 && contigLength === undefined) {
    if (tracks.some(({ kind }) => kind === 'genes'))
      throw new InputError(
        `${quote(chrom)} is neither a gene of the annotation nor a contig of any input; check its spelling`,
      );
    report.warn(`no input has anything on ${quote(chrom)}; if that is a gene, give an annotation with --genes`);
  }
  const end = Math.min(
    region.end,
    contigLength ?? (region.end === MAX_POSITION ? Math.max(start + 1, last) : Infinity),
  );
  if (end <= start) throw new InputError(`the region starts past the end of ${chrom}, which has ${end} bases`);
  const groups = [...new Set(loaded.flatMap((track) => track.groups ?? []))];
  const highlights = loaded.flatMap((track) => track.highlights ?? []);

  return (look) => {
    const colors = look.colorsOf(groups);
    const view = {
      region: { ...region, end },
      width: look.across(width * POINTS_PER_INCH),
      look,
      highlights,
      colors: new Map(groups.map((name, at) => [name, colors[at]])),
    };
    const place = { expr: PLACE };
    return {
      params: [{ name: 'chrom', value: chrom }],
      title: {
        ...(title === undefined
          ? { text: place }
          : { ...heading(title, [], view.width), subtitle: place as unknown as string }),
        frame: 'group',
      },
      spacing: 10,
      vconcat: loaded.flatMap((track) => track.draw(view)),
      resolve: { scale: { x: 'shared', color: 'independent', fill: 'independent', stroke: 'independent' } },
    };
  };
}
