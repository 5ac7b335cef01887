// Motifs that the user gives, on the command line or in a table.
import { looseName } from '../formats/side-files/cells.js';
import { readGrid } from '../formats/side-files/grid.js';
import { InputError, quote, UsageError } from '../io/errors.js';
import type { Reporter } from '../io/reporter.js';
import { parseCode } from '../table/codes.js';
import { type Contexts, noContexts } from './contexts.js';
import { BASES, type Flanks, keyOf, type Pattern, patternOf } from './pattern.js';
import { type Motif, parseMotif } from './reference-motif.js';

export interface KnownMotif extends Motif {
  readonly code: string;
}

/** A pattern, and the sites of its code. */
export interface CodedPattern {
  readonly contexts: Contexts;
  readonly pattern: Pattern;
}

/** Reads a motif as `parseMotif` does, but X may stand for N, and a lone letter may be ambiguous. */
export function parseAnyMotif(sequence: string, offset: string): Motif {
  const letters = sequence.toUpperCase().replaceAll('X', 'N');
  return /^[MRWSYKVHDBN]$/.test(letters) && offset === '0'
    ? { sequence: letters, offset: 0 }
    : parseMotif(letters, offset);
}

export function parseKnownMotif(sequence: string, offset: string, codeText: string): KnownMotif {
  const motif = parseAnyMotif(sequence, offset);
  const code = parseCode(codeText);
  if (!/^([A-Za-z]|\d+)$/.test(code))
    throw new UsageError(`${quote(code)} is not a code; give a letter or a ChEBI number`);
  return { ...motif, code };
}

const TABLE_COLUMNS = [/^(mod_)?code$/, /^motif(_seq)?$/, /^offset$/];
const columnsIn = (cells: readonly string[]): number[] =>
  TABLE_COLUMNS.map((name) => cells.findIndex((cell) => name.test(looseName(cell))));

/**
 * Reads rows of code, motif and offset. A header may give another order, so the motif tools' output can be read back.
 */
export async function readKnownMotifs(path: string, report: Reporter): Promise<KnownMotif[]> {
  const isHeader = (cells: readonly string[]): boolean => columnsIn(cells)[0] >= 0 && cells.length > 2;
  const { file, rows } = await readGrid(path, isHeader, report);
  const named = columnsIn(rows.at(0)?.cells ?? []);
  const columns = named.includes(-1) ? [0, 1, 2] : named;
  const motifs = rows
    .filter(({ cells }) => !isHeader(cells) && !cells[0].startsWith('#'))
    .map(({ cells, line }) => {
      const [code, sequence, offset] = columns.map((column) => cells.at(column) ?? '');
      if (!code || !sequence || !offset)
        throw new InputError('a row needs a code, a motif and an offset', { file, line });
      try {
        // A data frame writes 1 as 1.0.
        return parseKnownMotif(sequence, offset.replace(/\.0+$/, ''), code);
      } catch (error) {
        throw error instanceof UsageError ? new InputError(error.message, { file, line }) : error;
      }
    });
  if (motifs.length === 0) throw new InputError('lists no motifs', { file });
  return motifs;
}

export function fittedPattern(motif: Motif, flanks: Flanks): Pattern {
  const pattern = patternOf(motif, flanks);
  if (pattern) return pattern;
  const needed = `${Math.max(flanks.before, motif.offset)} ${Math.max(flanks.after, motif.sequence.length - 1 - motif.offset)}`;
  throw new UsageError(`${motif.sequence} does not fit in a context; give --context-size ${needed}`);
}

/** Pairs each motif, once, with the sites of its code. A code that the input lacks gets none, and a warning. */
export function withContexts(
  motifs: readonly KnownMotif[],
  all: readonly Contexts[],
  flanks: Flanks,
  report: Reporter,
): CodedPattern[] {
  const coded = motifs.map((motif): CodedPattern => {
    const { code, sequence, offset } = motif;
    const base = BASES.find((letter) => letter === sequence[offset]);
    const found = all.find((contexts) => contexts.code === code);
    if (base === undefined || (found && found.base !== base)) {
      const problem = `${sequence} has ${sequence[offset]} at offset ${offset}, but ${code} modifies ${found?.base ?? 'one base'}`;
      throw new InputError(`${problem}; offsets count from 0`);
    }
    if (!found) report.warn(`the input has no usable site with the code ${code}`);
    return { contexts: found ?? noContexts(code, base, flanks), pattern: fittedPattern(motif, flanks) };
  });
  return [...new Map(coded.map((item) => [`${item.contexts.code} ${keyOf(item.pattern)}`, item])).values()];
}
