export const CONTEXTS = ['CG', 'CHG', 'CHH'] as const;
export type Context = (typeof CONTEXTS)[number];

/** `centred`: five letters are the plus strand from two bases before the site to two after it, whatever its strand. */
export type ContextStyle = 'centred';

const COMPLEMENTS: Partial<Record<string, string>> = { A: 'T', C: 'G', G: 'C', T: 'A' };

/** Takes a context's name, or the bases round the cytosine. Undefined where they do not settle it, as in `CNN`. */
export function contextOf(text: string, style?: ContextStyle): Context | undefined {
  // DNMTools adds an x to a site that may have mutated.
  const bases = fromCytosine(text.replace(/x$/, '').toUpperCase(), style);
  if (/^C(PG$|G)/.test(bases)) return 'CG';
  if (/^C[ACTHX]G$/.test(bases)) return 'CHG';
  return /^C[ACTH]{2}$/.test(bases) ? 'CHH' : undefined;
}

/** The cytosine and the two bases after it, on its own strand. */
function fromCytosine(text: string, style: ContextStyle | undefined): string {
  if (text.length <= 3) return text;
  // For NOMe-seq, allc has one base before the cytosine.
  if (style !== 'centred') return text.length === 4 ? text.slice(1) : '';
  if (text[2] !== 'G') return text.slice(2);
  return [2, 1, 0].map((at) => COMPLEMENTS[text[at]] ?? 'N').join('');
}
