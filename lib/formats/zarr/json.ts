// Reads and writes the JSON files that hold a store's metadata.
import { InputError } from '../../io/errors.js';
import type { StoreFiles } from './files.js';

export type Json = Readonly<Partial<Record<string, unknown>>>;

export function isJson(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `value` if it is an object, and otherwise an empty one. */
export function asJson(value: unknown): Json {
  return isJson(value) ? value : {};
}

export function parseJson(bytes: Uint8Array, key: string, file: string): Json {
  // Python writes these words, which JSON lacks.
  const text = new TextDecoder()
    .decode(bytes)
    .replace(/"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g, (all, word?: string) => (word ? `"${word}"` : all));
  try {
    const value: unknown = JSON.parse(text);
    if (isJson(value)) return value;
  } catch {
    // Reported below.
  }
  throw new InputError(`${key} is not a JSON object; the store is damaged, so make or fetch it again`, { file });
}

export function encodeJson(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value, undefined, 2));
}

export async function readJson(files: StoreFiles, key: string): Promise<Json | undefined> {
  const bytes = await files.get(key);
  return bytes && parseJson(bytes, key, files.file);
}
