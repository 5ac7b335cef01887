// The flags with which modbam-pileup writes bedRMod.
import { repeated, text, toggle, type Values } from '../../cli/options.js';
import { type AlignmentHeader, headerLines } from '../../formats/bam/header.js';
import { bedRModHeader, MODOMICS_NAMES, type ModomicsEntry } from '../../formats/site-exports/bedrmod.js';
import { quote, UsageError } from '../../io/errors.js';
import { BASES, codeInFlag, codeName } from '../../modbam/calls/codes.js';
import type { Modification } from '../../modbam/calls/modifications.js';
import { needing } from './modbam-options.js';

function toEntry(words: readonly string[], flag: string): ModomicsEntry {
  const [code, name, base] = words;
  if (!/^[^\s:,]+$/.test(name) || !/^[ACGTU]$/.test(base))
    throw new UsageError(`${flag} takes a code, a name and a base, as in a m6A A, not ${quote(words.join(' '))}`);
  return [codeName(codeInFlag(code, flag)), name, base];
}

export const bedRModOptions = {
  bedrmod: toggle({
    requires: ['modifiedBases'],
    conflicts: ['bedgraph', 'mixedDelim', 'combineMods'],
    help: 'write bedRMod, whose header the next flags fill, and whose column 10 includes failed calls',
  }),
  ...needing('bedrmod', {
    organism: text({ default: 'unknown', help: "the organism's number in NCBI's taxonomy" }),
    modificationType: text({ default: 'RNA', help: 'the kind of molecule' }),
    assembly: text({ default: 'unknown', help: 'the name of the reference' }),
    annotationSource: text({ default: 'unknown', help: 'who made its annotation' }),
    annotationVersion: text({ default: 'unknown', help: 'the release of that annotation' }),
    sequencingPlatform: text({ default: 'ont', help: 'the instrument' }),
    basecalling: text({ help: "the basecaller's model (default: what the reads' header says)" }),
    bioinformaticsWorkflow: text({ help: 'how the reads were analysed (default: this command)' }),
    experiment: text({ help: 'the protocol, or a link to it' }),
    externalSource: text({ help: 'where the reads are deposited, as DATABASE:ID' }),
    modomicsCode: repeated(
      { arity: 3, placeholder: 'CODE NAME BASE', help: "a code's short name in MODOMICS, and its base" },
      toEntry,
    ),
  }),
};

type BedRModFlags = Values<typeof bedRModOptions>;

export function modomicsEntries({ modomicsCode }: BedRModFlags, named: readonly Modification[]): ModomicsEntry[] {
  return named.map((modification): ModomicsEntry => {
    const code = codeName(modification.code);
    const given = modomicsCode.findLast(([other]) => other === code);
    const name = MODOMICS_NAMES.get(code);
    if (given) return given;
    if (name === undefined) throw new UsageError(`bedRMod needs a name for the code ${code}; give --modomics-code`);
    return [code, name, BASES[modification.base].replace('T', 'U')];
  });
}

export function bedRModHeaderOf(
  options: BedRModFlags,
  entries: readonly ModomicsEntry[],
  reads: AlignmentHeader,
  command: string | undefined,
): string {
  // Dorado names its model in the description of each read group.
  const models = headerLines(reads.text, 'RG').flatMap(
    (group) => /basecall_model=(\S+)/.exec(group.get('DS') ?? '')?.[1] ?? [],
  );
  const { basecalling = [...new Set(models)].join(','), bioinformaticsWorkflow = command } = options;
  return bedRModHeader({ ...options, basecalling, bioinformaticsWorkflow }, entries);
}
