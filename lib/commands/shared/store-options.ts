// Flags of the tools that read and write stores. modality names a store with a flag, and we with an operand: both work.
import type { Operands } from '../../cli/command.js';
import { outputFile, repeated, toggle } from '../../cli/options.js';
import { regionOption, sampleIdsOption } from '../../cli/shared-options.js';
import { UsageError } from '../../io/errors.js';
import { STDIN } from '../../io/read/raw-input.js';

export const zarrPathOption = repeated(
  {
    short: 'z',
    arity: 1,
    placeholder: 'STORE',
    file: 'input',
    isForPeers: true,
    help: 'a store, in place of an operand',
  },
  ([path]) => path,
);

export const forceOption = toggle({ omitFromCommand: true, help: 'replace a store that is there' });

export const storeOutputOption = outputFile({
  short: 'o',
  aliases: ['--output-path', '-otp'],
  placeholder: 'NEW',
  help: 'the new store: a zip archive if named .zarrz, or else a folder',
});

export const sliceOptions = {
  zarrPath: zarrPathOption,
  region: { ...regionOption, short: 'r' },
  sampleIds: sampleIdsOption,
  disableStrandMerging: toggle({ aliases: ['-dsm'], help: "keep the two cytosines of a store's CpGs apart" }),
};

/** How many there are is checked by `storesNamed`, which counts `--zarr-path` too. */
export function storeOperands(usage: string): Operands {
  return { usage, least: 0, most: Infinity };
}

export function storesNamed(
  zarrPath: readonly string[],
  inputs: readonly string[],
  least = 1,
  most = Infinity,
): string[] {
  const stores = [...zarrPath, ...inputs.filter((input) => input !== STDIN)];
  if (stores.length < least)
    throw new UsageError(
      `give ${least === 1 ? 'a store' : `${least} stores or more`}: a .zarrz, a folder or a URL; stdin will not do`,
    );
  if (stores.length > most) throw new UsageError(`give one store, not ${stores.length}`);
  return stores;
}
