import type { Json } from '../../formats/zarr/json.js';
import type { StoreWriter } from '../../formats/zarr/writer.js';
import { SAMPLE_IDS } from './layout.js';

/** An array with a text for each sample. */
export async function writeSampleTexts(
  store: StoreWriter,
  name: string,
  texts: readonly string[],
  attributes?: Json,
): Promise<void> {
  const shape = [texts.length];
  const array = store.array(name, { type: 'string', chunkShape: shape, dimensions: [SAMPLE_IDS], attributes });
  await array.write([0], [...texts]);
  await array.finish(shape);
}
