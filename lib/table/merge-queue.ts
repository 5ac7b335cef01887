/** A place in a sorted sequence. `key` is Infinity once the sequence is used up. */
export interface Cursor {
  readonly key: number;
  advance(): void;
}

/** Walks several sorted sequences as one: a binary heap of their cursors. */
export class MergeQueue<C extends Cursor> {
  private readonly heap: C[];

  /** Needs at least one cursor. */
  constructor(cursors: readonly C[]) {
    this.heap = cursors.toSorted((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
  }

  /** The cursor with the least key. */
  get first(): C {
    return this.heap[0];
  }

  advance(): void {
    const { heap } = this;
    const moved = heap[0];
    moved.advance();
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].key < heap[child].key) child++;
      if (moved.key <= heap[child].key) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moved;
  }
}
