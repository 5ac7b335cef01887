// Orders the rows or columns of a heatmap by likeness, and draws the tree of that.
import type { Cluster } from 'ml-hclust';
import type { Layer } from './page.js';
import { INK } from './theme.js';

const TREE_SIZE = 50;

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

/** Average linkage on the Euclidean distances between rows, or on the distances that they hold. */
export async function clusterRows(rows: number[][], isDistanceMatrix = false): Promise<Tree> {
  if (rows.length < 2) return { order: [...rows.keys()], branches: [] };
  const { agnes } = await import('ml-hclust');
  const root = agnes(rows, { method: 'average', isDistanceMatrix });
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

/** A tree to the left of a heatmap or above it, `gap` points away. `step` is the size of a cell along that side. */
export function treeLayer({ branches }: Tree, side: 'left' | 'top', step: number, gap = 3): Layer {
  const values = branches.map(({ along, up }) => {
    const [places, heights] = [along.map((leaf) => leaf * step), up.map((share) => -gap - share * TREE_SIZE)];
    const [[x, x2], [y, y2]] = side === 'top' ? [places, heights] : [heights, places];
    return { x, x2, y, y2 };
  });
  const at = (field: string) => ({ field, type: 'quantitative', scale: null, axis: null }) as const;
  const encoding = { x: at('x'), y: at('y'), x2: { field: 'x2' }, y2: { field: 'y2' } };
  return { data: { values }, mark: { type: 'rule', color: INK, strokeWidth: 0.6 }, encoding };
}
