/** What zarrita tells a codec about the chunks. */
export interface ChunkMeta {
  readonly dataType: string;
  readonly shape: number[];
}
