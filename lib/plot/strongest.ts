/** Keeps the items of highest score from a stream, in bounded memory. Of equal ones, the earlier stay. */
export class Strongest<T> {
  /** An item must score above this to have a chance, so callers need not make the others. */
  floor = -Infinity;
  private items: T[] = [];
  private isSorted = true;

  constructor(
    /** How many items to keep. It may be lowered at any time. */
    public quota: number,
    private readonly scoreOf: (item: T) => number,
    private readonly onDropped: (item: T) => void = () => undefined,
  ) {}

  add(item: T): void {
    this.isSorted = false;
    if (this.items.push(item) >= 2 * this.quota) this.best();
  }

  /** Drops the items beyond the quota, and gives the others, the strongest first. */
  best(): readonly T[] {
    const { items, quota, scoreOf } = this;
    if (!this.isSorted) items.sort((a, b) => scoreOf(b) - scoreOf(a) || 0);
    this.isSorted = true;
    if (items.length > quota) {
      for (const item of items.splice(quota)) this.onDropped(item);
      this.floor = scoreOf(items[quota - 1]);
    }
    return items;
  }
}
