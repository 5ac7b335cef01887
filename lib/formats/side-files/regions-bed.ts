// Reads a file of regions.
import { InputError } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';
import { refuseOtherKinds } from '../text/file-kinds.js';
import { RegionParser } from './region-parser.js';
import { Regions } from './regions.js';
import { forEachLine, opened, type Source } from './side-text.js';

/**
 * Reads BED3 or wider, in any order, with or without a header, separated by tabs, blanks, commas or semicolons. A header
 * alone is the result of a search that found nothing, but a file without even that is more likely a failure.
 */
export async function readRegions(source: Source, report: Reporter): Promise<Regions> {
  const regions = await parseRegions(source, report);
  if (regions.length === 0 && !regions.hasHeader) throw new InputError('has no regions', { file: regions.file });
  return warnedIfEmpty(regions, report);
}

/** Reads regions to leave out or set apart, of which there may rightly be none. */
export async function readRegionsOrNone(path: string, report: Reporter): Promise<Regions> {
  return warnedIfEmpty(await parseRegions(path, report), report);
}

async function parseRegions(source: Source, report: Reporter): Promise<Regions> {
  const input = await opened(source);
  refuseOtherKinds(input, 'regions');
  const parser = new RegionParser(new Regions(input.name), report);
  await forEachLine(input, report, (line, place) => {
    parser.addLine(line, place);
  });
  return parser.finish();
}

function warnedIfEmpty(regions: Regions, report: Reporter): Regions {
  if (regions.length === 0) report.warn(`${regions.file}: has no regions`);
  return regions;
}
