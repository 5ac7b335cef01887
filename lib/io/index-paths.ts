const ALL_SUFFIXES = ['.tbi', '.csi', '.bai', '.crai', '.gzi'];

/** Where an index of `path` may lie, in the order to look: `x.bam.bai`, and then `x.bai`. */
export function indexPaths(path: string, suffixes: readonly string[] = ALL_SUFFIXES): string[] {
  const isSharedStem = (suffix: string): boolean =>
    (path.endsWith('.bam') && ['.bai', '.csi'].includes(suffix)) || (path.endsWith('.cram') && suffix === '.crai');
  return suffixes.flatMap((suffix) => [
    path + suffix,
    ...(isSharedStem(suffix) ? [path.replace(/\.\w+$/, suffix)] : []),
  ]);
}
