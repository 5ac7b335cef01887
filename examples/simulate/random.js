/** Seeded random numbers: the same on every machine. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = [...String(seed)].reduce(
      (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193),
      0x811c9dc5,
    );
  }

  /** In (0, 1), by the mulberry32 algorithm. */
  uniform() {
    let bits = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return (((bits ^ (bits >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  }

  /** From `low` to `high`, both included. */
  integer(low, high) {
    return low + Math.floor(this.uniform() * (high - low + 1));
  }

  chance(probability) {
    return this.uniform() < probability;
  }

  pick(items) {
    return items[this.integer(0, items.length - 1)];
  }

  shuffled(items) {
    return items
      .map((item) => [this.uniform(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  }

  normal() {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  binomial(trials, probability) {
    let successes = 0;
    for (let trial = 0; trial < trials; trial++) if (this.uniform() < probability) successes++;
    return successes;
  }
}
