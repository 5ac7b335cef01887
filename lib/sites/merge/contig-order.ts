/**
 * One order for the contigs of several lists. The earlier list wins where two disagree. A contig that is new goes just
 * before the next known contig of its own list, so that one missing from the first file still lands in its place.
 */
export function mergeContigOrders(lists: Iterable<Iterable<string>>): string[] {
  const END = Symbol('end');
  const before = new Map<string | typeof END, string | undefined>([[END, undefined]]);
  for (const list of lists) {
    let next: string | typeof END = END;
    for (const contig of [...list].reverse()) {
      if (!before.has(contig)) {
        before.set(contig, before.get(next));
        before.set(next, contig);
      }
      next = contig;
    }
  }
  const order: string[] = [];
  for (let contig = before.get(END); contig !== undefined; contig = before.get(contig)) order.push(contig);
  return order.reverse();
}
