// Which samples stand out from the others enough to be looked at. plot-qc(1) states these rules.
import type { NameSummary, SampleSummary } from '../formats/any-table/qc-table.js';
import { median, robustSpread } from '../stats/median.js';

/** A sample with less than this share of the others' sites, or of their depth, is named. */
const LEAST_SHARE = 0.5;
/** A value stands out if it is this many of the others' standard deviations from their median. */
const DEVIATIONS = 4;
/** A few samples may agree closely by chance, so a level must also differ by this in logits, as 67% does from 75%. */
const LEAST_LOGITS = 0.4;
/** Likewise, a sample must be this many times as far from its group as the others are. */
const LEAST_DISTANCE_RATIO = 1.5;
/** Smaller differences between correlations are of no account: from a sample's group, and between two groups. */
const [LEAST_DISTANCE, LEAST_LEAD] = [0.02, 0.002];
/** This many peers are enough to tell how alike a group is, and the time stays in step with the square of the samples. */
const MOST_PEERS = 20;

export interface Concern {
  readonly kind: 'few sites' | 'low depth' | 'odd level' | 'far from its group' | 'like another group';
  /** The figures behind it, as a clause. */
  readonly detail: string;
}

const twoDigits = (value: number): string => (value >= 10 ? value.toFixed(0) : String(Number(value.toPrecision(2))));
const logit = (fraction: number): number => Math.log((fraction + 1e-4) / (1 - fraction + 1e-4));
const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const known = (values: readonly number[]): number[] => values.filter((value) => !Number.isNaN(value));

/** Reads for each site. Over regions, the sites that a sample lacks cannot be told, and count as 0. */
export function depthOf(
  { meanCoverage, coveredSites }: SampleSummary,
  { sites }: NameSummary,
  areRegions: boolean,
): number {
  return areRegions || coveredSites === 0 ? meanCoverage : (meanCoverage * sites) / coveredSites;
}

/** The concerns about each sample. `groups` has each one's group, or undefined for one that is in none. */
export function concernsOf(
  summary: NameSummary,
  areRegions: boolean,
  groups: readonly (string | undefined)[] = [],
): Concern[][] {
  const { samples } = summary;
  const everyone = [...samples.keys()];
  const othersOf = (sample: number): number[] => everyone.filter((other) => other !== sample);
  const groupOf = (sample: number): number[] =>
    groups.at(sample) === undefined ? [] : othersOf(sample).filter((other) => groups[other] === groups[sample]);
  // A group may rightly differ from the rest, so it is the measure wherever it has enough samples.
  const peers = everyone.map((sample) => (groupOf(sample).length >= 2 ? groupOf(sample) : othersOf(sample)));
  const depths = samples.map((sample) => depthOf(sample, summary, areRegions));
  const likeness = everyone.map((sample) =>
    median(known(peers[sample].map((other) => samples[sample].correlations[other]))),
  );
  const strays = straysOf(samples, groups);

  return samples.map(({ coveredSites, meanMod }, sample) => {
    const concerns: Concern[] = [];
    const whose = peers[sample].length < samples.length - 1 ? 'the others of its group' : 'the others';
    const usualSites = median(othersOf(sample).map((other) => samples[other].coveredSites));
    if (coveredSites < LEAST_SHARE * usualSites)
      concerns.push({
        kind: 'few sites',
        detail: `it covers ${twoDigits((100 * coveredSites) / usualSites)}% as many as the others`,
      });
    const usualDepth = median(othersOf(sample).map((other) => depths[other]));
    if (depths[sample] < LEAST_SHARE * usualDepth)
      concerns.push({
        kind: 'low depth',
        detail: `${twoDigits(depths[sample])} reads a site, where the others have ${twoDigits(usualDepth)}`,
      });

    const levels = known(peers[sample].map((other) => samples[other].meanMod));
    const limit = Math.max(LEAST_LOGITS, DEVIATIONS * robustSpread(levels.map(logit)));
    if (levels.length >= 2 && Math.abs(logit(meanMod) - median(levels.map(logit))) > limit)
      concerns.push({
        kind: 'odd level',
        detail: `${twoDigits(meanMod)} of its calls are modified, where ${whose} have ${twoDigits(median(levels))}`,
      });

    // The others' likeness to each other, without this sample, which would drag that of a small group down.
    const some = peers[sample].slice(0, MOST_PEERS);
    const among = known(
      some.map((one) =>
        median(known(some.flatMap((other) => (other === one ? [] : [samples[one].correlations[other]])))),
      ),
    );
    const [distance, usual] = [1 - likeness[sample], 1 - median(among)];
    if (
      distance >
      Math.max(LEAST_DISTANCE_RATIO * usual, usual + DEVIATIONS * robustSpread(among), usual + LEAST_DISTANCE)
    )
      concerns.push({
        kind: 'far from its group',
        detail: `it correlates with ${whose} at r = ${likeness[sample].toFixed(2)}, and they with each other at ${(1 - usual).toFixed(2)}`,
      });
    const nearer = strays.get(sample);
    if (nearer !== undefined)
      concerns.push({
        kind: 'like another group',
        detail: `it is more like the samples of ${nearer}, so check for a swap`,
      });
    return concerns;
  });
}

/**
 * The samples that are more like another group than their own, with that group. A deep sample correlates better with
 * everyone, so each sample's mean correlation is taken out first. The groups must separate clearly in the other samples.
 */
function straysOf(samples: readonly SampleSummary[], groups: readonly (string | undefined)[]): Map<number, string> {
  const labels = [...new Set(groups)].flatMap((label) => label ?? []);
  const means = samples.map(({ correlations }, sample) =>
    meanOf(known(correlations.filter((_, other) => other !== sample))),
  );
  const leanings = samples.flatMap(({ correlations }, sample) => {
    const likenessTo = (label: string | undefined): number => {
      const values = known(
        correlations.map((r, other) => (other !== sample && groups[other] === label ? r - means[other] : NaN)),
      );
      return values.length >= 2 ? median(values) : NaN;
    };
    const rivals = labels
      .filter((label) => label !== groups[sample])
      .map((label) => ({ label, likeness: likenessTo(label) }));
    const best = rivals
      .filter(({ likeness }) => !Number.isNaN(likeness))
      .sort((a, b) => b.likeness - a.likeness)
      .at(0);
    const lead = best && groups[sample] !== undefined ? likenessTo(groups[sample]) - best.likeness : NaN;
    return best && !Number.isNaN(lead) ? [{ sample, lead, rival: best.label }] : [];
  });
  const leads = leanings.map(({ lead }) => lead);
  const usual = median(leads);
  if (leads.length < 6 || !(usual > Math.max(LEAST_LEAD, (DEVIATIONS / 2) * robustSpread(leads)))) return new Map();
  return new Map(leanings.flatMap(({ sample, lead, rival }) => (lead < -usual / 2 ? [[sample, rival]] : [])));
}
