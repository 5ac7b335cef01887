// A copy of a store with other sample names. Every other file is copied as it is, without being decoded.
import type { Renaming } from '../../formats/side-files/renaming.js';
import type { Target } from '../../formats/zarr/destination.js';
import { asJson, encodeJson, isJson, type Json, readJson } from '../../formats/zarr/json.js';
import { V2_ATTRIBUTES, V2_CONSOLIDATED, V3_NODE } from '../../formats/zarr/keys.js';
import type { ZarrStore } from '../../formats/zarr/store.js';
import { copyFiles, type StoreWriter, writeStore } from '../../formats/zarr/writer.js';
import { InputError, listSome, quote } from '../../io/errors.js';
import { SAMPLE_IDS } from './layout.js';
import { writeSampleTexts } from './sample-ids.js';
import { contextInName } from './store.js';

/** The samples' new names. All renamings apply at once, so two samples can swap names. */
export function renamed(samples: readonly string[], renamings: readonly Renaming[]): string[] {
  const known = new Set(samples);
  const newNames = new Map<string, string>();
  for (const [current, wanted] of renamings) {
    if (!known.has(current))
      throw new InputError(`sample ${quote(current)} is not in the store; its samples are ${listSome(samples)}`);
    if ((newNames.get(current) ?? wanted) !== wanted)
      throw new InputError(`sample ${quote(current)} is given two new names; keep one`);
    if (/\p{Cc}/u.test(wanted))
      throw new InputError(`${quote(wanted)} cannot name a sample; leave out tabs, line breaks and control codes`);
    newNames.set(current, wanted);
  }
  const owners = new Map<string, string>();
  for (const sample of samples) {
    const name = newNames.get(sample) ?? sample;
    const owner = owners.get(name);
    if (owner !== undefined)
      throw new InputError(
        `${quote(owner)} and ${quote(sample)} would both be named ${quote(name)}; choose another name`,
      );
    owners.set(name, sample);
  }
  return [...owners.keys()];
}

export async function copyWithSamples(zarr: ZarrStore, samples: readonly string[], target: Target): Promise<void> {
  const { attributes } = await zarr.array(SAMPLE_IDS);
  const context = contextInName(zarr);
  const rootAttributes = context && { ...zarr.attributes, context };
  const rewritten = zarr.version === 3 ? [V3_NODE] : [V2_CONSOLIDATED, ...(rootAttributes ? [V2_ATTRIBUTES] : [])];
  await writeStore(target, zarr.version, async (store) => {
    await copyFiles(zarr.files, store, (key) => !rewritten.includes(key) && !key.startsWith(`${SAMPLE_IDS}/`));
    await writeSampleTexts(store, SAMPLE_IDS, samples, attributes);
    if (zarr.version === 3) return copyRoot(zarr, store, rootAttributes);
    if (rootAttributes) await store.put(V2_ATTRIBUTES, encodeJson(rootAttributes));
    if (await zarr.files.get(V2_CONSOLIDATED)) await store.consolidate();
  });
}

/** The root of a v3 store may hold a copy of each array's metadata. `attributes` replace its own. */
async function copyRoot({ files }: ZarrStore, store: StoreWriter, attributes: Json | undefined): Promise<void> {
  const root: Json = { ...(await readJson(files, V3_NODE)), ...(attributes && { attributes }) };
  const { consolidated_metadata: copies } = root;
  if (!isJson(copies))
    return store.put(V3_NODE, (attributes ? undefined : await files.get(V3_NODE)) ?? encodeJson(root));
  const metadata = { ...asJson(copies.metadata), [SAMPLE_IDS]: store.documents.get(`${SAMPLE_IDS}/${V3_NODE}`) };
  return store.put(V3_NODE, encodeJson({ ...root, consolidated_metadata: { ...copies, metadata } }));
}
