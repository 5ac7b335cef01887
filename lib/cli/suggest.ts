function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** "did you mean …?" for the candidate nearest to a mistyped word, else `otherwise`. */
export function suggest(word: string, candidates: readonly string[], otherwise: string): string {
  const distance = (candidate: string): number =>
    word.length > 3 && candidate.startsWith(word) ? 1 : editDistance(word, candidate);
  const nearest = candidates.toSorted((a, b) => distance(a) - distance(b)).at(0);
  return nearest !== undefined && distance(nearest) <= word.length / 3 ? `did you mean ${nearest}?` : otherwise;
}
