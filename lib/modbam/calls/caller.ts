// Decides the state of each call from its probabilities: canonical, one of its codes, or failed.
import { withRoom } from '../../io/buffers.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import type { CallGroup } from './call-group.js';
import { anyModificationOf, BASES, CANONICAL, type Code, NOT_A_BASE } from './codes.js';

/** The least probability, in single precision, at which a call passes. */
export interface Thresholds {
  /** The keys are modified bases. A threshold for the code comes before one for the base. */
  readonly byBase: ReadonlyMap<number, number>;
  readonly byCode: ReadonlyMap<Code, number>;
  readonly fallback: number;
  readonly areEstimated?: boolean;
  /** A call fails if its likeliest state does, even where another state reaches a lower threshold of its own. */
  readonly likeliestOnly?: boolean;
}

export const NO_THRESHOLDS: Thresholds = { byBase: new Map(), byCode: new Map(), fallback: 0 };

/** A call's state is one of these, or 1 plus the column of its code. */
export const FAILED = -1;
const UNMODIFIED = 0;

export function codeOfState({ codes }: CallGroup, state: number): Code {
  return state === UNMODIFIED ? CANONICAL : codes[state - 1];
}

/** Picks the likeliest state that reaches its own threshold. Canonical wins a tie, and then the later code. */
export class Caller {
  /** The state of each call of the last group. */
  states = new Int16Array(0);
  /** The probability of that state. */
  confidences = new Float32Array(0);
  private limits = new Float32Array(0);

  constructor(
    private readonly thresholds = NO_THRESHOLDS,
    private readonly report: Reporter = silentReporter,
  ) {}

  call(group: CallGroup): Int16Array {
    const limits = this.limitsFor(group);
    if (!this.thresholds.likeliestOnly) return this.pick(group, limits);
    const states = this.pick(group, new Float32Array(limits.length));
    for (let call = 0; call < group.count; call++) {
      const limit = limits[states[call] === UNMODIFIED ? group.codes.length : states[call] - 1];
      if (this.confidences[call] < limit) states[call] = FAILED;
    }
    return states;
  }

  private pick(group: CallGroup, limits: Float32Array): Int16Array {
    const { probabilities, count } = group;
    const width = group.codes.length;
    const canonicalLimit = limits[width];
    const states = (this.states = withRoom(this.states, count));
    const confidences = (this.confidences = withRoom(this.confidences, count));
    for (let call = 0, at = 0; call < count; call++) {
      let sum = 0;
      let best = 0;
      let state = FAILED;
      for (let column = 0; column < width; column++) {
        const probability = probabilities[at++];
        if (probability < 0) continue;
        sum = Math.fround(sum + probability);
        if (probability < limits[column] || probability < best) continue;
        best = probability;
        state = column + 1;
      }
      const canonical = Math.fround(1 - sum);
      if (canonical >= canonicalLimit && canonical >= best) {
        best = canonical;
        state = UNMODIFIED;
      }
      states[call] = state;
      confidences[call] = best;
    }
    return states;
  }

  /** Gives the threshold for each of the group's codes, and then that for canonical. */
  private limitsFor({ codes, modifiedBase }: CallGroup): Float32Array {
    const { byBase, byCode, fallback, areEstimated } = this.thresholds;
    if (areEstimated && modifiedBase !== NOT_A_BASE && !byBase.has(modifiedBase)) {
      this.report.warn(
        `the sample had no calls on ${BASES[modifiedBase]}, so they are not filtered; sample more reads or give --filter-threshold`,
      );
    }
    const limits = (this.limits = withRoom(this.limits, codes.length + 1));
    const ofBase = (limits[codes.length] = byBase.get(modifiedBase) ?? fallback);
    for (let column = 0; column < codes.length; column++) {
      limits[column] = byCode.get(codes[column]) ?? byCode.get(anyModificationOf(modifiedBase)) ?? ofBase;
    }
    return limits;
  }
}
