// Runs of homozygosity.
import { SAMPLE_TITLE } from '../../formats/side-files/populations.js';
import type { Regions } from '../../formats/side-files/regions.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Reporter } from '../../io/reporter.js';

interface Edge {
  readonly position: number;
  readonly sample: number;
  /** 1 where a run starts, and -1 where it ends. */
  readonly change: number;
}

/** Each contig's edges, in order. */
export type RohEdges = ReadonlyMap<string, readonly Edge[]>;

/**
 * The edges of the runs in a BED file. The sample is in its fourth column, unless the header names a column of samples.
 */
export function rohEdges(
  regions: Regions,
  samples: readonly string[],
  contigs: ReadonlySet<string>,
  report: Reporter,
): RohEdges {
  const { file } = regions;
  if (regions.length === 0) return new Map();
  const named = regions.extraColumns.findIndex((title) => SAMPLE_TITLE.test(title));
  const names = regions.extras.at(Math.max(0, named));
  if (!names) throw new InputError("has three columns; give each run's sample in a fourth", { file });
  const indexes = new Map(samples.map((sample, index) => [sample, index]));
  const unknown = names.filter((name) => !indexes.has(name));
  const unplaced = names.flatMap((name, run) =>
    indexes.has(name) && !contigs.has(regions.chromOf(run)) ? [regions.chromOf(run)] : [],
  );
  const of = `runs of ${file}`;
  const skipRuns = (runs: string[], cause: string, remedy: string): void => {
    report.skip({ of, what: `runs of homozygosity ${cause} (${listSome(new Set(runs), 3)})`, remedy }, runs.length);
  };
  report.saw(of, regions.length);
  skipRuns(unknown, 'of samples that are not analysed', `column 4 must name samples such as ${listSome(samples, 3)}`);
  skipRuns(unplaced, 'on contigs that the VCF lacks', `name the contigs as the VCF does: ${listSome(contigs, 3)}`);

  const edgesOf = (run: number): Edge[] => {
    const sample = indexes.get(names[run]);
    if (sample === undefined) return [];
    return [
      { position: regions.start[run], sample, change: 1 },
      { position: regions.end[run], sample, change: -1 },
    ];
  };
  const byPosition = (a: Edge, b: Edge): number => a.position - b.position;
  return new Map([...regions.byContig()].map(([chrom, runs]) => [chrom, runs.flatMap(edgesOf).sort(byPosition)]));
}

/** Moves along a contig, knowing who is inside a run. A sample's runs may overlap. */
export class RohCursor {
  /** For each sample, 1 if it is inside a run and 0 if not. */
  readonly inside: Uint8Array;
  /** Where `inside` may change next. */
  nextEdge = 0;
  private readonly depths: Int32Array;
  private edges: readonly Edge[] = [];
  private at = 0;

  constructor(
    private readonly contigs: RohEdges | undefined,
    sampleCount: number,
  ) {
    this.inside = new Uint8Array(sampleCount);
    this.depths = new Int32Array(sampleCount);
  }

  beginContig(chrom: string): void {
    this.edges = this.contigs?.get(chrom) ?? [];
    this.at = this.nextEdge = 0;
    this.inside.fill(0);
    this.depths.fill(0);
  }

  moveTo(position: number): void {
    if (position < this.nextEdge) return;
    const { edges, depths, inside } = this;
    for (; this.at < edges.length && edges[this.at].position <= position; this.at++) {
      const { sample, change } = edges[this.at];
      depths[sample] += change;
      inside[sample] = Number(depths[sample] > 0);
    }
    this.nextEdge = edges.at(this.at)?.position ?? Infinity;
  }
}
