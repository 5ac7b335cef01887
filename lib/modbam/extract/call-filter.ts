// Which of a read's calls modbam-extract reports.
import type { BamRecord } from '../../formats/bam/record.js';
import { Alignment, softClips, UNALIGNED } from '../calls/alignment.js';
import type { CallGroup } from '../calls/call-group.js';
import type { Transforms } from '../calls/transforms.js';
import { type SiteChoice, SiteMarker } from '../reads/site-choice.js';

export interface CallSelection {
  readonly file: string;
  readonly sites: SiteChoice;
  readonly transforms: Transforms;
  readonly mappedOnly: boolean;
  readonly ignoreImplicit: boolean;
}

export const alignedSpan = (record: BamRecord): number[] =>
  record.isMapped ? [record.position, record.end()] : [UNALIGNED, UNALIGNED];

export class CallFilter {
  readonly alignment = new Alignment();
  readonly marker: SiteMarker;
  /** The part of the read that is not soft-clipped, counted along the read as it was sequenced. */
  private start = 0;
  private end = 0;
  /** The clipped bases of a secondary or supplementary record are those of the primary one, which reports them. */
  private dropsClipped = false;

  constructor(private readonly selection: CallSelection) {
    this.marker = new SiteMarker(selection.sites);
  }

  load(record: BamRecord): void {
    const [clippedStart, clippedEnd] = softClips(record);
    this.start = clippedStart;
    this.end = record.isMapped ? record.length - clippedEnd : 0;
    this.dropsClipped = record.isMapped && !record.isPrimary;
    this.alignment.load(record);
  }

  isWithinAlignment(position: number): boolean {
    return position >= this.start && position < this.end;
  }

  /** `place` is the call's position on the reference. */
  allows(record: BamRecord, group: CallGroup, call: number, place: number): boolean {
    const { mappedOnly, ignoreImplicit } = this.selection;
    if ((mappedOnly && place === UNALIGNED) || (ignoreImplicit && group.inferred[call] === 1)) return false;
    if (this.dropsClipped && !this.isWithinAlignment(group.positions[call])) return false;
    return this.marker.allows(record.contig, place, group.referenceStrand(record.isReverse));
  }
}
