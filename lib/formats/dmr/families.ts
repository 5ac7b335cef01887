// A family is the rows that agree in some columns. In a DMR table those are the code and the two groups of a contrast.
import { FieldCache } from '../text/fields.js';
import type { LineReader } from '../text/line-reader.js';

/** Gives each family a number, without making a string for each row. The numbers are not consecutive. */
export class Families {
  private readonly values: FieldCache<Map<number, number>>[];
  private count = 1;

  constructor(private readonly fields: readonly number[]) {
    // Each value of a field has a map: from a row's number by the earlier fields, to its number with this field too.
    this.values = fields.map(() => {
      const steps = new Map<string, Map<number, number>>();
      return new FieldCache((text) => {
        const step = steps.get(text) ?? new Map<number, number>();
        steps.set(text, step);
        return step;
      });
    });
  }

  of(lines: LineReader): number {
    let family = 0;
    for (let index = 0; index < this.fields.length; index++) {
      const step = this.values[index].get(lines, this.fields[index]);
      let narrower = step.get(family);
      if (narrower === undefined) step.set(family, (narrower = this.count++));
      family = narrower;
    }
    return family;
  }
}
