// An array's metadata, reworded where zarrita would misread what zarr-python writes.
import { asJson, type Json } from './json.js';

export function v2ForZarrita(metadata: Json): Json {
  const { dtype, fill_value: fill } = metadata;
  // zarrita cannot fill 64-bit integers with null.
  if (fill === null && /^.[iu]8$/.test(String(dtype))) return { ...metadata, fill_value: 0 };
  return /^.S/.test(String(dtype)) ? { ...metadata, fill_value: textOfBase64(fill) } : metadata;
}

/** NumPy's fixed-width text has names in v3 that zarrita lacks. */
export function v3ForZarrita(metadata: Json): Json {
  const { name, configuration } = asJson(metadata.data_type);
  const bytes = Number(asJson(configuration).length_bytes);
  if (name === 'fixed_length_utf32') return { ...metadata, data_type: `v2:U${bytes / 4}` };
  if (name === 'null_terminated_bytes')
    return { ...metadata, data_type: `v2:S${bytes}`, fill_value: textOfBase64(metadata.fill_value) };
  return typeof name === 'string' ? { ...metadata, data_type: name } : metadata;
}

/** The metadata of an array of byte strings gives its fill value in Base64. */
const textOfBase64 = (fill: unknown): string =>
  typeof fill === 'string' ? Buffer.from(fill, 'base64').toString() : '';
