// The usual layout of tracks, which the flags of plot-tracks stand for and export-dmr writes.
import { DEFAULT_SECTION, type IniSection, sectionOf } from './ini.js';
import { FITTED, TYPES } from './tracks-file.js';

export interface StandardTracks {
  /** A store or a site table. With none, there are no traces. */
  readonly data: string | undefined;
  /** The modifications as typed: `mc`, `hmc`, `modc` or a code. With none, the reads and the DMRs show their own. */
  readonly codes: readonly string[];
  readonly title?: string | undefined;
  readonly width?: number | undefined;
  readonly sampleSheet?: string | undefined;
  readonly group?: string | undefined;
  /** The reference group comes first. */
  readonly groupNames?: readonly string[] | undefined;
  readonly minCoverage?: number | undefined;
  readonly smooth?: number | undefined;
  readonly disableStrandMerging?: boolean;
  readonly coverage?: boolean;
  readonly dmrs?: string | undefined;
  readonly genes?: string | undefined;
  readonly bed?: readonly string[] | undefined;
  readonly highlights?: readonly { readonly file?: string; readonly region?: string }[];
  readonly reads?: readonly string[];
  readonly groupReadsBy?: string;
  readonly filterThreshold?: number;
  readonly ref?: string | undefined;
}

/** For each code a trace, the difference, the DMRs and the reads; then depth, BEDs and genes, and the axis. */
export function standardSections(options: StandardTracks): IniSection[] {
  const { data, sampleSheet, group, dmrs, genes, codes, reads = [] } = options;
  const fitted = { ymin: FITTED, ymax: FITTED };
  const which = (code: string | undefined) => ({
    modification_type: code,
    group_names: options.groupNames?.join('; '),
  });
  const source = (code: string | undefined) => ({
    zarr: data,
    metadata: sampleSheet,
    group,
    ...which(code),
    smooth: options.smooth,
  });
  const ofReads = {
    file: reads.join('; '),
    group_by: options.groupReadsBy,
    filter_threshold: options.filterThreshold,
    reference: options.ref,
  };
  const ofCode = (code: string | undefined): (IniSection | false)[] => {
    const named = (name: string): string => (code === undefined ? name : `${code} ${name}`);
    return [
      data !== undefined &&
        sectionOf(named('methylation trace'), { type: TYPES.trace, ...source(code), ymax: FITTED, height: 2 }),
      data !== undefined &&
        group !== undefined &&
        sectionOf(named('methylation diff'), { type: TYPES.diff, ...source(code), ...fitted, height: 1.5 }),
      dmrs !== undefined &&
        sectionOf(named('dmr'), { type: TYPES.dmr, file: dmrs, ...which(code), ...fitted, height: 1 }),
      reads.length > 0 && sectionOf(named('reads'), { type: TYPES.reads, ...ofReads, modification_type: code }),
    ];
  };
  return [
    sectionOf(DEFAULT_SECTION, {
      width: options.width,
      figure_title: options.title,
      disable_strand_merging: data === undefined ? undefined : options.disableStrandMerging ? 'True' : 'False',
      min_coverage: data === undefined ? undefined : (options.minCoverage ?? 0),
    }),
    ...(codes.length > 0 ? codes : [undefined]).flatMap(ofCode),
    options.coverage === true && sectionOf('coverage', { type: TYPES.coverage, ...source(codes[0]) }),
    ...(options.bed ?? []).map((file) => sectionOf('regions', { type: TYPES.bed, file })),
    genes !== undefined && sectionOf('gene', { type: TYPES.genes, file: genes, height: 0.6 }),
    ...(options.highlights ?? []).map(({ file, region }) =>
      sectionOf('highlight', { type: TYPES.highlight, file, regions: region }),
    ),
    sectionOf('x-axis'),
  ].filter((section) => section !== false);
}
