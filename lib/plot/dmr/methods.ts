// What was compared and how, as a table and as sentences for a paper.
import { oddSamples } from '../../dmr/testing/moderated/sample-scales.js';
import { designIn, type DesignRecord, scalesIn } from '../../formats/dmr/design-line.js';
import type { Meta } from '../../table/header.js';
import type { PageTable } from '../page.js';
import { counted, extentOf, listed, modificationLabel, withCommas } from '../parts.js';
import { describeCriterion, type Findings } from './findings.js';
import { groupsOf, wordingFor } from './wording.js';

const TESTS = new Map(
  Object.entries({
    moderated:
      'moderated test, which is weighted least squares on arcsine-transformed fractions with an empirical Bayes prior on the biological variance',
    wald: 'Wald test of a binomial logistic regression',
    'overdispersed wald': 'Wald test of a quasi-binomial logistic regression',
    lrt: 'likelihood ratio test of a binomial logistic regression',
  }),
);

const describeTest = ({ test }: DesignRecord): string => TESTS.get(test) ?? `${test} test`;

/** Whether the design's column holds a trait, and not the groups that the rows name. */
const isTrait = ({ contrasts, column }: DesignRecord): boolean => contrasts[0][0].startsWith(`${column}=`);

function describeSamples(design: DesignRecord): string {
  const { values, column } = design;
  if (isTrait(design))
    return `${counted(values.length, 'sample')}, with ${column} from ${extentOf(values.map(Number)).join(' to ')}`;
  const sizeOf = (group: string): string =>
    `${group} (n\u00a0=\u00a0${values.filter((value) => value === group).length})`;
  return listed([...new Set(values)].map(sizeOf));
}

function describeOddSamples(meta: readonly Meta[], design: DesignRecord | undefined): string {
  const grouped = design && !isTrait(design) ? design : undefined;
  const groupOf = new Map(grouped?.samples.map((sample, at) => [sample, grouped.values[at]]));
  const lines = scalesIn(meta).flatMap(({ name, scales }) => {
    const samples = [...scales.keys()];
    const odd = oddSamples(
      Float64Array.from(scales.values()),
      samples.map((sample) => groupOf.get(sample)),
    );
    const what = `as much as the others in ${modificationLabel(name)}, and was given less weight`;
    return odd.map(
      ([sample, times]) => `${samples[sample]} varies ${times} times ${what}. Check its label and its QC.`,
    );
  });
  return [...new Set(lines)].join('\n');
}

export function designRows(design: DesignRecord): string[][] {
  return [
    [isTrait(design) ? 'Trait' : `Groups of ${design.column}`, describeSamples(design)],
    ['Covariates', design.covariates.join(', ') || 'none'],
    ...(design.interaction === undefined ? [] : [['Interaction with', design.interaction]]),
    ['Test', `${design.tool}, with the ${describeTest(design).split(',')[0]}`],
  ];
}

/** The families come from one run of a test, whose design the first one's table states. */
export function designTable(first: Findings): PageTable {
  const { family, unit, widest, criterion } = first;
  const design = designIn(family.meta);
  const [reference, tested] = groupsOf(family);
  const rows = design
    ? designRows(design)
    : [
        ['Reference group', reference],
        ['Test group', tested],
        [
          'Test',
          family.columns.source === 'dmr-test'
            ? 'not recorded in the table'
            : "modkit's, on pooled calls, as dmr-score has it",
        ],
      ];
  const caveat = 'The table has no q-values, so the share of false hits is not controlled.';
  return {
    rows: [
      ...rows,
      ['Tested', unit === 'window' ? `windows of ${withCommas(widest)} bp` : `${unit}s`],
      ['Samples to check', describeOddSamples(family.meta, design)],
      ['Caution', criterion.measure === 'q' ? '' : caveat],
    ].filter(([, value]) => value !== ''),
  };
}

/** Says only what the table records. */
export function methodsText(first: Findings, minDifference: number | undefined): string | undefined {
  const { family, unit, widest, criterion, areFound } = first;
  const size = minDifference ? ` and an absolute difference of at least ${minDifference}` : '';
  const rule = `${describeCriterion(criterion)}${size}`;
  const where =
    unit === 'window' ? `in windows of ${withCommas(widest)} bp` : unit === 'site' ? 'at single sites' : 'in regions';
  const design = designIn(family.meta);
  if (!design) {
    if (family.columns.source === 'dmr-test') return undefined;
    const [a, b] = groupsOf(family);
    return `The pooled calls of ${b} were compared with those of ${a} ${where}, using the statistics of modkit dmr. Those with ${rule} were taken to differ, with no control of the false discovery rate.`;
  }
  const samples = describeSamples(design);
  const { kind } = wordingFor(family);
  const question = isTrait(design)
    ? `a trend in ${samples}`
    : `a difference ${kind === 'joint' ? 'among' : 'between'} ${samples}`;
  const asked =
    design.interaction === undefined ? question : `an interaction of ${design.interaction} with ${question}`;
  const adjusted = design.covariates.length > 0 ? `, adjusting for ${listed(design.covariates)}` : '';
  const tool = `${design.tool} of sitepipe ${design.version}`;
  const tested = areFound
    ? `Differentially methylated regions were found with ${tool}, which tested windows of neighbouring sites for`
    : `Methylation was tested ${where} with ${tool}, for`;
  const isAdjusted = family.meta.some(([key, line]) => key === 'command' && /^bh-adjust( |$)/.test(line));
  const correction = areFound
    ? ' Its q-values estimate the false discovery rate over regions.'
    : isAdjusted
      ? ' P-values were adjusted by the method of Benjamini and Hochberg.'
      : '';
  const later = first.isFiltered ? ' [State here the filters of dmr-filter, from the commands below.]' : '';
  return `${tested} ${asked}${adjusted}. It used the ${describeTest(design)}.${correction} Results with ${rule} were called significant.${later}`;
}
