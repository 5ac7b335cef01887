export const CONTEXTS = ['CG', 'CHG', 'CHH'] as const;
export type Context = (typeof CONTEXTS)[number];

/** Takes a context's name, or the bases from the cytosine on. Undefined where they do not settle it, as in `CNN`. */
export function contextOf(text: string): Context | undefined {
  if (/^C(pG$|G.?$)/i.test(text)) return 'CG';
  if (/^C[ACTH]G$/i.test(text)) return 'CHG';
  return /^C[ACTH]{2}$/i.test(text) ? 'CHH' : undefined;
}
