// What the QC report and the table for MultiQC say of each sample, and what they call it.
import { formatMultiqcTable, type MultiqcColumn } from '../../formats/any-table/multiqc.js';
import type { NameSummary, QcTable } from '../../formats/any-table/qc-table.js';
import { type Concern, concernsOf, depthOf } from '../../sites/qc-concerns.js';
import { capitalised, modificationLabel } from '../parts.js';

/** What the rows were that sample-qc read. */
export function unitOf({ meta }: QcTable): 'sites' | 'windows' | 'regions' {
  if (new Map(meta).get('rows') !== 'regions') return 'sites';
  const summing = meta.findLast(
    ([key, line]) => key === 'command' && /^bed-window\b| (-w|--window-size)\b/.test(line),
  )?.[1];
  return summing === undefined || / (-b|--bedfile|--regions)\b/.test(summing) ? 'regions' : 'windows';
}

export interface Measures {
  /** What `covered` counts. */
  readonly coveredTitle: string;
  readonly depthTitle: string;
  readonly total: number;
  readonly covered: readonly number[];
  readonly depths: readonly number[];
  readonly levels: readonly number[];
}

export function measuresOf(qc: QcTable, summary: NameSummary): Measures {
  const { samples, sites, rows } = summary;
  const unit = unitOf(qc);
  const areRegions = unit !== 'sites';
  // One read covers a window, so to count all of its sites would make a thin sample look whole.
  const countsRows = areRegions && rows !== undefined;
  return {
    coveredTitle: areRegions && !countsRows ? `Sites in covered ${unit}` : `${capitalised(unit)} covered`,
    depthTitle: areRegions ? 'Mean depth over all sites' : 'Mean depth where covered',
    total: countsRows ? rows : sites,
    covered: samples.map(({ coveredSites, histograms }) =>
      countsRows && histograms ? histograms.level.reduce((sum, count) => sum + count) : coveredSites,
    ),
    depths: samples.map((sample) => depthOf(sample, summary, areRegions)),
    levels: samples.map(({ meanMod }) => meanMod),
  };
}

/** Each sample's concerns under all the codes. One that holds alike for several is given once, with no code. */
export function allConcerns(qc: QcTable, groups?: readonly (string | undefined)[]): Concern[][] {
  const byCode = qc.summaries.map((summary) => concernsOf(summary, unitOf(qc) !== 'sites', groups));
  return qc.samples.map((_, sample) => {
    const concerns = byCode.flatMap((all, code) =>
      all[sample].map((concern) => {
        const isCommon = byCode.every((other) => other[sample].some(({ detail }) => detail === concern.detail));
        return isCommon
          ? concern
          : { ...concern, detail: `for ${modificationLabel(qc.summaries[code].name)}, ${concern.detail}` };
      }),
    );
    return [...new Map(concerns.map((concern) => [concern.detail, concern])).values()];
  });
}

export const kindsOf = (concerns: readonly Concern[]): string =>
  [...new Set(concerns.map(({ kind }) => kind))].join(', ');

export function multiqcTable(qc: QcTable): string {
  const columns = qc.summaries.flatMap((summary): MultiqcColumn[] => {
    const { coveredTitle, depthTitle, total, covered, depths, levels } = measuresOf(qc, summary);
    const label = modificationLabel(summary.name);
    return [
      {
        title: `${label} covered (%)`,
        description: `${coveredTitle}, in percent of those in the table`,
        format: '{:.1f}',
        cells: covered.map((count) => (100 * count) / total),
      },
      { title: `${label} depth`, description: depthTitle, format: '{:.1f}', cells: depths },
      {
        title: `${label} level (%)`,
        description: 'Modified calls, in percent of the valid ones',
        format: '{:.1f}',
        cells: levels.map((level) => 100 * level),
      },
    ];
  });
  const concerns = allConcerns(qc).map((own) => kindsOf(own) || 'none');
  const section = {
    id: 'sitepipe_qc',
    name: 'sitepipe',
    description: 'Coverage and methylation of each sample, from sample-qc.',
  };
  return formatMultiqcTable(section, qc.samples, [
    ...columns,
    { title: 'Concerns', description: 'How the sample stands out from the others', cells: concerns },
  ]);
}
