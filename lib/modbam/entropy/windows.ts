// Finds the windows of modbam-entropy in the reference: runs of neighbouring motif sites on one strand.
import type { Locus } from '../../formats/alignments/source.js';
import { ON_PLUS, partnerShift } from '../../motif/reference-motif.js';
import { MINUS, PLUS } from '../../table/batch.js';
import { BASES } from '../calls/codes.js';
import { widened } from '../reads/segments.js';
import type { SiteMarker } from '../reads/site-choice.js';

export interface WindowShape {
  /** The number of sites in a window. */
  readonly positions: number;
  /** The most bases from a window's first site to the end of its last site's motif. */
  readonly size: number;
  readonly combineStrands: boolean;
}

export interface Site {
  readonly position: number;
  /** Where a reverse read has its call. It differs from `position` only when strands are combined. */
  readonly partner: number;
  readonly base: number;
  /** The position just after the match of the motif. */
  readonly matchEnd: number;
}

/** A window starts at site number `first` of its strand. `low` and `high` are its least and greatest positions. */
export interface Window {
  readonly first: number;
  readonly low: number;
  readonly high: number;
}

export interface StrandWindows {
  readonly strand: number;
  readonly sites: readonly Site[];
  readonly windows: readonly Window[];
}

/** Finds the windows whose `low` lies in the locus. */
export function windowsIn(marker: SiteMarker, locus: Locus, shape: WindowShape): StrandWindows[] {
  const around = widened(locus, shape.size + Math.max(...marker.motifs.map(({ sequence }) => sequence.length)));
  const marks = marker.motifMarks(around);
  return (shape.combineStrands ? [PLUS] : [PLUS, MINUS]).map((strand) => {
    const sites: Site[] = [];
    for (let offset = 0; offset < marks[0].length; offset++) {
      let index = 0;
      while (index < marks.length && (marks[index][offset] & (ON_PLUS << strand)) === 0) index++;
      if (index === marks.length) continue;
      const motif = marker.motifs[index];
      const position = around.start + offset;
      sites.push({
        position,
        partner: position + (shape.combineStrands ? partnerShift(motif) : 0),
        base: BASES.indexOf(motif.sequence[motif.offset]),
        matchEnd: position + (strand === PLUS ? motif.sequence.length - motif.offset : motif.offset + 1),
      });
    }
    return { strand, sites, windows: runsOf(sites, shape).filter(({ low }) => low >= locus.start && low < locus.end) };
  });
}

function runsOf(sites: readonly Site[], { positions, size }: WindowShape): Window[] {
  const windows: Window[] = [];
  for (let first = 0; first + positions <= sites.length; first++) {
    if (sites[first + positions - 1].matchEnd > sites[first].position + size) continue;
    let [low, high] = [Infinity, 0];
    for (let site = first; site < first + positions; site++) {
      low = Math.min(low, sites[site].position, sites[site].partner);
      high = Math.max(high, sites[site].position, sites[site].partner);
    }
    windows.push({ first, low, high });
  }
  return windows;
}
