// The figure of plot-tracks: reads the data of each track, and stacks their panels on one axis.
import type { Track, Tracks } from '../../formats/tracks-file/tracks-file.js';
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { MAX_POSITION } from '../../table/limits.js';
import type { Region } from '../../table/region.js';
import type { Chart, Layered } from '../page.js';
import { extentOf, heading, locus } from '../parts.js';
import { POINTS_PER_INCH } from '../theme.js';
import { dmrPanels, readDmrBars } from './dmr-bars.js';
import { genePanel, readGenesIn } from './genes.js';
import { groupsOf } from './groups.js';
import { methylationPanel } from './methylation.js';
import { positionEncoding, type View } from './panel.js';
import { readSites, type SiteData } from './read-sites.js';

/** A track whose data has been read. It can be drawn once the end of the region is known. */
interface Loaded {
  readonly lastPosition?: number | undefined;
  draw(view: View): Layered[];
}

const blank = (view: View, height: number, axisTitle?: string): Layered => ({
  width: view.width,
  height,
  data: { values: [] },
  layer: [{ mark: 'point', encoding: { x: positionEncoding('x', view, axisTitle) } }],
});

async function load(track: Track, sites: SiteData, region: Region, report: Reporter): Promise<Loaded> {
  switch (track.kind) {
    case 'spacer':
      return { draw: (view) => [blank(view, track.height * POINTS_PER_INCH)] };
    case 'axis':
      return { draw: (view) => [blank(view, 1, track.title ?? `Position on ${region.chrom} (bp)`)] };
    case 'dmr': {
      const found = await readDmrBars(track, region, report);
      const [, lastPosition] = extentOf(found.flatMap(({ bars }) => bars.best().map(({ end }) => end)));
      return { lastPosition, draw: (view) => dmrPanels(track, found, view) };
    }
    case 'genes': {
      const genes = await readGenesIn(track.file, region, report);
      return {
        lastPosition: extentOf(genes.map(({ end }) => end))[1],
        draw: (view) => [genePanel(track, genes, view)],
      };
    }
    default: {
      const bins = sites.bins.get(track);
      if (!bins) throw new Error('a track was not read');
      const groups = await groupsOf(track, bins.samples, report);
      return {
        lastPosition: bins.list().at(-1)?.position,
        draw: (view) => [methylationPanel(track, bins, groups, view)],
      };
    }
  }
}

export function padded(region: Region, padding: number): Region {
  return { ...region, start: Math.max(0, region.start - padding), end: Math.min(MAX_POSITION, region.end + padding) };
}

export async function tracksChart({ title, width, tracks }: Tracks, region: Region, report: Reporter): Promise<Chart> {
  const sites = await readSites(
    tracks.filter((track) => track.kind === 'trace' || track.kind === 'diff'),
    region,
    report,
  );
  const axis: Track[] = tracks.some(({ kind }) => kind === 'axis') ? [] : [{ kind: 'axis', title: undefined }];
  const loaded: Loaded[] = [];
  for (const track of [...tracks, ...axis]) loaded.push(await load(track, sites, region, report));

  const { chrom, start } = region;
  const [, last] = extentOf([start + 1, ...loaded.map(({ lastPosition = 0 }) => Math.ceil(lastPosition))]);
  const end = Math.min(region.end, sites.contigLength ?? (region.end === MAX_POSITION ? last : Infinity));
  if (end <= start) throw new InputError(`the region starts past the end of ${chrom}, which has ${end} bases`);
  const view = { region: { ...region, end }, width: width * POINTS_PER_INCH };
  const place = locus(chrom, start, end);
  return {
    title: { ...heading(title ?? place, title === undefined ? [] : [place], view.width), frame: 'group' },
    spacing: 10,
    vconcat: loaded.flatMap((track) => track.draw(view)),
    resolve: { scale: { x: 'shared', color: 'independent', fill: 'independent', stroke: 'independent' } },
  };
}
