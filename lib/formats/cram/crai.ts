// A CRAM index: a line for each slice and contig, of contig, start, span, and the places of container and slice.
import { type Chunks, collect } from '../../io/chunks.js';
import { openInput } from '../../io/read/input.js';
import { type AlignmentIndex, type Locus, spread } from '../alignments/source.js';
import { unusableIndex } from '../tabix/bin-index.js';

/** A container is decoded whole, so fewer are open at once than for BAM. */
const MOST_STRATA = 16;

/** `read` gives the records of the containers that start from one place up to another. */
export async function openCrai(
  path: string,
  end: number,
  read: (from: number, to: number) => Chunks,
): Promise<AlignmentIndex> {
  const lines = (await collect((await openInput(path)).chunks)).toString('latin1').split('\n');
  const slices = lines
    .filter((line) => line !== '')
    .map((line) => {
      const [contig, start, span, container] = line.split('\t').map(Number);
      if (!/^-?\d+(\t-?\d+){5}$/.test(line) || container >= end)
        throw unusableIndex('a line does not fit the CRAM', path);
      return { contig, start: start - 1, end: start - 1 + span, container };
    });
  const contigs = new Set(slices.map(({ contig }) => contig));

  /** Where the containers start, then where the last one ends. */
  function placesOf(locus: Locus | undefined, withUnplaced: boolean): number[] {
    const wanted = slices.filter(({ contig, start, end }) =>
      locus ? contig === locus.contig && start < locus.end && end >= locus.start : withUnplaced || contig >= 0,
    );
    const places = [...new Set(wanted.map(({ container }) => container))].sort((a, b) => a - b);
    const last = places.at(-1);
    return last === undefined ? [] : [...places, slices.find(({ container }) => container > last)?.container ?? end];
  }

  return {
    hasRecords: (contig) => contigs.has(contig),
    read(locus) {
      const places = placesOf(locus, false);
      return read(places.at(0) ?? 0, places.at(-1) ?? 0);
    },
    strata(locus, withUnplaced) {
      const places = placesOf(locus, withUnplaced);
      return spread(places, MOST_STRATA).map(([first, next]) => ({
        size: places[next] - places[first],
        blocks: read(places[first], places[next]),
      }));
    },
  };
}
