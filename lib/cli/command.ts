// What a tool declares about itself, and what it is given when it runs.
import type { Reporter } from '../io/reporter.js';
import type { Output } from '../io/write/output.js';
import type { OptionTable, Values } from './options.js';
import { commonOptions } from './shared-options.js';

/** The headings under which `sitepipe` lists the tools, in order. */
export const JOBS = [
  'Files to table',
  'Table to table',
  'Differences',
  'Summaries',
  'Populations',
  'Reads',
  'Motifs',
  'Regions and genes',
  'Stores',
  'Table to files',
  'Pictures',
] as const;

export interface Operands {
  /** How the usage line shows the operands. */
  readonly usage: string;
  /** The fewest operands allowed. If that is 0, giving none means stdin. */
  readonly least: number;
  readonly most: number;
  /** False for a tool whose flags can name its input: with no operand, its `inputs` are then empty. */
  readonly impliesStdin?: boolean;
  /** Each operand has labels of its own, so one file may rightly be given twice. */
  readonly areLabelled?: boolean;
  /** For operands that show a habit from another program, gives the words of an error that names the mend. */
  readonly refuse?: (operands: readonly string[]) => string | undefined;
}

export const ANY_FILES: Operands = { usage: '[FILE...]', least: 0, most: Infinity };

export interface Context<Table extends OptionTable> {
  readonly options: Values<Table>;
  /** The operands, or `-` alone if there are none. */
  readonly inputs: readonly string[];
  readonly output: Output;
  readonly report: Reporter;
  /** Gives files that another input names the checks, progress bar and provenance of operands. Returns them. */
  readonly addInputs: (paths: readonly string[]) => readonly string[];
  /** Whether the user gave an option, as opposed to its default applying. */
  readonly given: (key: keyof Table & string) => boolean;
}

export interface Command<Table extends OptionTable = OptionTable> {
  /** A phrase in lower case: what the tool does. */
  readonly summary: string;
  readonly job: (typeof JOBS)[number];
  /** A tool that declares none takes any number of files. */
  readonly operands?: Operands;
  readonly options: Table;
  run(context: Context<Table>): Promise<void>;
}

/** Declares a tool. It exists so that `run` sees the types of the options. */
export function command<Table extends OptionTable>(definition: Command<Table>): Command<Table> {
  return definition;
}

/** A tool's own options, then those that every tool has. */
export function allOptions({ options }: Pick<Command, 'options'>): OptionTable {
  return { ...options, ...commonOptions };
}
