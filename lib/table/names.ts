// The values of the `name` column: their order, and the dictionary that numbers them.
import { InputError } from '../io/errors.js';
import type { Batch } from './batch.js';
import { MAX_NAMES } from './limits.js';

/** The modification code of a name: `m` of `m,CG,0`, where the rest is a motif label. */
export function codeOf(name: string): string {
  const comma = name.indexOf(',');
  return comma < 0 ? name : name.slice(0, comma);
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function firstRepeat(items: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return items.find((item) => seen.size === seen.add(item).size);
}

/** modkit's order: letters by ASCII, then ChEBI numbers ascending; motif labels break ties. */
export function compareNames(a: string, b: string): number {
  const chebi = (name: string): number => (/^\d+$/.test(codeOf(name)) ? Number(codeOf(name)) : -1);
  return chebi(a) - chebi(b) || compareText(codeOf(a), codeOf(b)) || compareText(a, b);
}

/** For each name, its place in the order of `compareNames`. */
export function rankNames(names: readonly string[]): Uint16Array {
  const ranks = new Uint16Array(names.length);
  [...names.keys()].sort((a, b) => compareNames(names[a], names[b])).forEach((id, rank) => (ranks[id] = rank));
  return ranks;
}

/** Numbers the values of the `name` column, so that rows need no strings. An id never changes. */
export class Names {
  readonly list: string[] = [];
  private readonly ids = new Map<string, number>();
  private knownRanks: Uint16Array = new Uint16Array(0);

  idOf(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) {
      if (this.list.length === MAX_NAMES) {
        throw new InputError(`more than ${MAX_NAMES} different names; column 4 should hold modification codes`);
      }
      id = this.list.push(name) - 1;
      this.ids.set(name, id);
    }
    return id;
  }

  /** This dictionary's id for each name of a batch. */
  adopt(names: readonly string[]): number[] {
    return names.map((name) => this.idOf(name));
  }

  get ranks(): Uint16Array {
    if (this.knownRanks.length < this.list.length) this.knownRanks = rankNames(this.list);
    return this.knownRanks;
  }
}

/** The batch with its name ids in terms of `names`. */
export function renamed(batch: Batch, names: Names): Batch {
  const ids = names.adopt(batch.names);
  const isSame = ids.every((id, index) => id === index);
  return { ...batch, names: names.list, name: isSame ? batch.name : batch.name.map((name) => ids[name]) };
}
