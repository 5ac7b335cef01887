// The lines that start a bedRMod file, as version 2 of its specification lists them.
import { BEDMETHYL_HEADER } from './bedmethyl.js';

/** A code of column 4, its short name in the MODOMICS database, and the base that it modifies. */
export type ModomicsEntry = readonly [code: string, name: string, base: string];

export interface BedRModFacts {
  readonly organism: string;
  readonly modificationType: string;
  readonly assembly: string;
  readonly annotationSource: string;
  readonly annotationVersion: string;
  readonly sequencingPlatform?: string;
  readonly basecalling?: string;
  readonly bioinformaticsWorkflow?: string;
  readonly experiment?: string;
  readonly externalSource?: string;
}

export const MODOMICS_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    a: 'm6A', 17596: 'I', 69426: 'Am', m: 'm5C', h: 'hm5C', f: 'f5C', 21839: 'm4C', 19228: 'Cm', 19229: 'Gm',
    17802: 'Y', 19227: 'Um',
  }),
); // prettier-ignore

export function bedRModHeader(facts: BedRModFacts, entries: readonly ModomicsEntry[]): string {
  const values = {
    fileformat: 'bedRModv2',
    organism: facts.organism,
    modification_type: facts.modificationType,
    modification_names: entries.map((entry) => entry.join(':')).join(','),
    assembly: facts.assembly,
    annotation_source: facts.annotationSource,
    annotation_version: facts.annotationVersion,
    sequencing_platform: facts.sequencingPlatform,
    basecalling: facts.basecalling,
    bioinformatics_workflow: facts.bioinformaticsWorkflow,
    experiment: facts.experiment,
    external_source: facts.externalSource,
  };
  const lines = Object.entries(values).map(([key, value = '']) => `#${key}=${value.replace(/\p{Cc}+/gu, ' ')}\n`);
  return `${lines.join('')}#${BEDMETHYL_HEADER}`;
}
