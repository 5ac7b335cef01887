// One pass over DMR results, keeping for each family its totals, its strongest rows, and where the others lie.
import { UNTESTED } from '../../formats/dmr/columns.js';
import { DmrResults, type Family } from '../../formats/dmr/results.js';
import { FieldCache } from '../../formats/text/fields.js';
import type { LineReader } from '../../formats/text/line-reader.js';
import { InputError } from '../../io/errors.js';
import { type Reporter, skipOutOf } from '../../io/reporter.js';
import type { Meta } from '../../table/header.js';
import { ContigExtents, type GenomeAxis } from '../genome-axis.js';
import { extentOf } from '../parts.js';
import { rowNamer } from '../row-names.js';
import { BackgroundRows, MOST_FAMILIES, type Reach } from './background.js';
import { type Criterion, Findings, heightOf, MOST_POINTS, NO_CLASS, USUAL_SCORE, USUAL_THRESHOLD } from './findings.js';

// The families share the points, which bounds the size of a report.
const POINTS_IN_ALL = 15_000;
const LONGEST_CLASS = 60;

export interface Choices {
  readonly filterQvalue?: number | undefined;
  readonly filterModDifference?: number | undefined;
  readonly minScore?: number | undefined;
  /** The names of the two groups, the reference first, for a table that does not name them. */
  readonly groupNames?: readonly [string, string] | undefined;
}

export interface Results {
  readonly families: readonly Findings[];
  readonly axis: GenomeAxis;
  /** The `##` lines of all the inputs. */
  readonly meta: readonly Meta[];
}

function criterionOf({ fields, file }: DmrResults, { filterQvalue, minScore = USUAL_SCORE }: Choices): Criterion {
  if (fields.q >= 0) return { measure: 'q', threshold: filterQvalue ?? USUAL_THRESHOLD };
  if (filterQvalue !== undefined)
    throw new InputError('has no q-values for --filter-qvalue; pipe it through bh-adjust', { file });
  if (fields.p >= 0) return { measure: 'p', threshold: USUAL_THRESHOLD };
  if (fields.score >= 0) return { measure: 'score', threshold: fields.state >= 0 ? NaN : minScore };
  throw new InputError('has no p-values or scores; give the output of dmr-test, dmr-find or dmr-score', { file });
}

export async function collectResults(paths: readonly string[], choices: Choices, report: Reporter): Promise<Results> {
  const byKey = new Map<string, Findings>();
  const background = new BackgroundRows();
  const contigs = new ContigExtents();

  function findingsOf(family: Family, criterion: Criterion, file: string): Findings {
    const known = byKey.get(family.key);
    if (known && known.criterion.measure !== criterion.measure)
      throw new InputError('only some of the inputs have q-values; give them all to one bh-adjust', { file });
    if (known) return known;
    const id = byKey.size;
    if (id === MOST_FAMILIES)
      throw new InputError(`more than ${MOST_FAMILIES} contrasts and codes are too many for a report; pick some`);
    if (family.groups && choices.groupNames) report.warn(`${file}: names its own groups, so --group-names is not used`);
    const named = { ...family, groups: family.groups ?? choices.groupNames };
    const findings = new Findings(named, criterion, (contig, middle, difference, value) => {
      background.add(id, contig, middle, difference, heightOf(criterion, value));
    });
    byKey.set(family.key, findings);
    const quota = Math.min(MOST_POINTS, Math.floor(POINTS_IN_ALL / byKey.size));
    for (const { strongest } of byKey.values()) strongest.quota = quota;
    return findings;
  }

  const meta: Meta[][] = [];
  for (const path of paths)
    meta.push(
      await DmrResults.read(path, report, (results) => rowVisitor(results, choices, { findingsOf, contigs, report })),
    );
  const [families, axis] = [[...byKey.values()], contigs.axis()];
  for (const { tested } of families) report.saw(UNTESTED.of, tested);
  background.finish(families.map(reachOf), axis).forEach((rest, id) => (families[id].background = rest));
  return { families, axis, meta: meta.flat() };
}

/** How far a volcano's axes must reach to hold its threshold, its points, and its bins once those are known. */
export function reachOf({ strongest, criterion, background: { bins } }: Findings): Reach {
  const rows = strongest.best();
  const across = [...rows.map(({ difference }) => difference), ...bins.flatMap(({ x, x2 }) => [x, x2])];
  const up = [criterion.threshold, ...rows.map(({ value }) => value)].map((value) => heightOf(criterion, value));
  return { x: extentOf([0.01, ...across.map(Math.abs)])[1], y: extentOf([1, ...up, ...bins.map(({ y2 }) => y2)])[1] };
}

interface Collecting {
  readonly findingsOf: (family: Family, criterion: Criterion, file: string) => Findings;
  readonly contigs: ContigExtents;
  readonly report: Reporter;
}

/** bed-annotate lists all the features of a row, the most telling first. */
const classOf = (text: string): string => text.split(';')[0].replace(/^\.?$/, NO_CLASS).slice(0, LONGEST_CLASS);

function rowVisitor(results: DmrResults, choices: Choices, { findingsOf, contigs, report }: Collecting) {
  const { fields, file, columns } = results;
  const { filterQvalue = Infinity, filterModDifference = 0 } = choices;
  const criterion = criterionOf(results, choices);
  const { measure, threshold } = criterion;
  if (measure === 'p' && columns.source === 'dmr-test')
    report.warn(`${file}: has no q-values, so p-values are drawn; bh-adjust adds them`);
  const [classes, chroms] = [new FieldCache(classOf), new FieldCache((name) => name)];
  const nameOf = rowNamer(columns.names);
  const ofFamily: (Findings | undefined)[] = [];

  return (row: LineReader): void => {
    const family = results.familyOf(row);
    const findings = (ofFamily[family.number] ??= findingsOf(family, criterion, file));
    const difference = results.difference(row);
    const p = results.pValue(row);
    const score = results.score(row);
    const value = measure === 'q' ? results.qValue(row) : measure === 'p' ? p : score;
    // Many of modkit's p-values are 0, so its scores tell more.
    const rank = fields.score >= 0 ? score : fields.p >= 0 ? -p : -value;
    if (Number.isNaN(difference + value + rank)) {
      skipOutOf(report, UNTESTED, 1, 1);
      return;
    }
    const chrom = chroms.get(row, 0);
    const start = row.position(1);
    const end = row.position(2);
    const contig = contigs.add(chrom, start, end);
    const annotation = fields.annotation < 0 ? '' : classes.get(row, fields.annotation);
    findings.count(end - start, p, annotation);
    if (value > filterQvalue || Math.abs(difference) < filterModDifference) return;

    const sites = results.sites(row);
    const isHit = measure === 'score' ? !(value < threshold) && !results.isSame(row) : value <= threshold;
    findings.passing++;
    findings.sites += sites;
    findings.coverage += results.coverage(row);
    if (isHit) findings.hits++;
    if (isHit && difference > 0) findings.higher++;
    if (isHit && difference < 0) findings.lower++;
    if (rank <= findings.strongest.floor) {
      findings.addToBackground(contig, (start + end) / 2, difference, value);
      return;
    }
    const [name, levels] = [nameOf(row), results.levels(row)];
    findings.strongest.add({
      chrom,
      contig,
      start,
      end,
      name,
      annotation,
      sites,
      levels,
      difference,
      p,
      score,
      value,
      isHit,
      rank,
    });
  };
}
