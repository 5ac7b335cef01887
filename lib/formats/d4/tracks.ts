import type { RandomAccess } from '../../io/read/random-access.js';
import { depthSampleName, type DepthTrack } from '../depth/track.js';
import { contigsFromJson } from '../json/contigs.js';
import { member } from '../json/shape.js';
import { Container, type Directory, ROOT_OFFSET } from './container.js';
import { PrimaryTable } from './primary.js';
import { SecondaryTable } from './secondary.js';

/** The tracks of a D4 file. A lone track is named after the file, and each of several after its entry. */
export function d4Tracks(data: Omit<RandomAccess, 'close'>, file: string): DepthTrack[] {
  const container = new Container(data, file);
  const visited = new Set<number>();

  function tracksAt(offset: number, name: string): DepthTrack[] {
    if (visited.has(offset)) container.fail('a directory holds itself');
    visited.add(offset);
    const directory = container.directory(offset);
    if (directory.has('.metadata') || directory.has('.ptab')) return [openTrack(container, directory, name)];
    const tracks = [...directory].flatMap(([child, entry]) =>
      entry.kind === 'directory' ? tracksAt(entry.offset, child) : [],
    );
    return tracks.length > 0 ? tracks : container.fail('a directory holds no track');
  }
  return tracksAt(ROOT_OFFSET, depthSampleName(file));
}

function denominatorOf(description: unknown): number | undefined {
  const value = description === undefined || description === 'One' ? 1 : member(description, 'Value');
  return typeof value === 'number' && value > 0 ? value : undefined;
}

function openTrack(container: Container, directory: Directory, sample: string): DepthTrack {
  const metadata = container.metadata(directory);
  const lengths = contigsFromJson(member(metadata, 'chrom_list'), 'size') ?? container.fail('it lists no contigs');
  const denominator = denominatorOf(member(metadata, 'denominator')) ?? container.fail('its denominator is no number');
  const blob = container.entry(directory, '.ptab', 'blob');
  const primary = new PrimaryTable(container, blob, member(metadata, 'dictionary'), lengths);
  const streams = container.directory(container.entry(directory, '.stab', 'directory').offset);
  const secondary = new SecondaryTable(container, streams, lengths.keys());
  return {
    sample,
    file: container.file,
    lengths,
    statesLengths: true,
    open(chrom) {
      const readCodes = primary.open(chrom);
      const records = secondary.open(chrom);
      return (start, target) => {
        readCodes(start, target);
        records.overlay(start, target, primary.escape);
        if (denominator !== 1) for (let base = 0; base < target.length; base++) target[base] /= denominator;
      };
    },
  };
}
