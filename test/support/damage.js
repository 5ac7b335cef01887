import { Random } from '../../examples/simulate/random.js';

/** Copies of a text, each cut short or with one character replaced. */
export function damagedCopies(text, count) {
  const random = new Random('damage');
  return Array.from({ length: count }, (_, copy) => {
    const at = random.integer(1, text.length - 1);
    return text.slice(0, at) + (copy % 3 === 0 ? '' : random.pick('\t\n:,.-09mN\0é') + text.slice(at + 1));
  });
}
