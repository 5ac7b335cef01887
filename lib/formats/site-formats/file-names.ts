import { basename } from 'node:path';
import { displayName } from '../../io/read/raw-input.js';
import { parseCode } from '../../table/codes.js';

const EXTENSION =
  /(\.(b?gz|bed|bedmethyl|bedgraph|bdg|bg|cov|zero|bismark|txt|tsv|tab|cgmap|allc|methylkit|methratio|mr|pileup|modalysis|bedrmod)|[._](CpG_report|CX_report|merged_CpG_evidence))$/i;
const BIOMODAL_SUFFIX = /\.(?:num_)?(mc|hmc|modc)_(bismark|cxreport|bedmethyl|quant)\b.*$/;

/** A file's name less its folder and known extensions. */
export function sampleNameOf(path: string): string {
  let name = basename(displayName(path)).replace(BIOMODAL_SUFFIX, '');
  for (let match = EXTENSION.exec(name); match && match.index > 0; match = EXTENSION.exec(name)) {
    name = name.slice(0, match.index);
  }
  // macOS may store an accent apart from its letter, and a sample sheet does not.
  return name.normalize();
}

export const isBiomodalName = (path: string): boolean => BIOMODAL_SUFFIX.test(basename(path));

/** biomodal's exports state the modification only in their names. */
export function codeInFileName(path: string): string | undefined {
  const match = BIOMODAL_SUFFIX.exec(basename(path));
  return match ? parseCode(match[1]) : undefined;
}
