import type { Cluster } from 'ml-hclust';

/** A line of a dendrogram. `along` counts leaves from 0, and `up` is from 0 at the leaves to 1 at the root. */
export interface Branch {
  readonly along: readonly [number, number];
  readonly up: readonly [number, number];
}

export interface Tree {
  /** The indexes of the items, in the order of the leaves. */
  readonly order: readonly number[];
  readonly branches: readonly Branch[];
}

/** Average linkage on Euclidean distances. */
export async function clusterRows(rows: number[][]): Promise<Tree> {
  if (rows.length < 2) return { order: [...rows.keys()], branches: [] };
  const { agnes } = await import('ml-hclust');
  const root = agnes(rows, { method: 'average' });
  const order: number[] = [];
  const branches: Branch[] = [];
  const heightOf = ({ height }: Cluster): number => (root.height > 0 ? height / root.height : 0);

  function place(node: Cluster): number {
    if (node.isLeaf) return order.push(node.index) - 0.5;
    const up = heightOf(node);
    const places = node.children.map((child) => {
      const along = place(child);
      branches.push({ along: [along, along], up: [heightOf(child), up] });
      return along;
    });
    const along = [places[0], places[places.length - 1]] as const;
    branches.push({ along, up: [up, up] });
    return (along[0] + along[1]) / 2;
  }
  place(root);
  return { order, branches };
}
