// Which rows take part in a comparison, by their code and by the reference.
import type { Fasta } from '../../formats/fasta/fasta.js';
import { ReferenceWindow } from '../../formats/fasta/reference-window.js';
import { InputError, listSome } from '../../io/errors.js';
import type { Loss, Reporter } from '../../io/reporter.js';
import { offReference, ROWS } from '../../sites/off-reference.js';
import { type Batch, type Batches, filterRows, MINUS, PLUS } from '../../table/batch.js';
import { type Base, primaryBase } from '../../table/codes.js';
import type { Table } from '../../table/header.js';
import { codeOf } from '../../table/names.js';

export interface RowRules {
  /** The bases whose modifications are compared. If it is empty, the input may have the codes of only one base. */
  readonly bases: readonly Base[];
  readonly assignedCodes: ReadonlyMap<string, Base>;
  /** Keep only this code, so that calls of others count as unmodified. */
  readonly singleCode?: string;
  readonly reference?: Fasta;
  /** Leave out positions that the reference has in lower case. */
  readonly mask?: boolean;
  readonly report: Reporter;
}

const COMPLEMENTS = { A: 'T', C: 'G', G: 'C', T: 'A' } as const;
const LOWER_CASE_BIT = 0x20;

export function baseOfName(name: string, { assignedCodes }: Pick<RowRules, 'assignedCodes'>): Base | undefined {
  return assignedCodes.get(codeOf(name)) ?? primaryBase(codeOf(name));
}

export function applyRowRules(table: Table, rules: RowRules): Table {
  const { bases, singleCode, reference, report } = rules;
  const window = reference && new ReferenceWindow(reference);
  const basesSeen = new Set<Base>();

  function reasonToSkip(name: string): string | Loss | undefined {
    const base = baseOfName(name, rules);
    const rows = `rows of the code ${codeOf(name)}`;
    if (singleCode !== undefined && codeOf(name) !== singleCode) return `${rows}, which is not the --single-code`;
    if (base === undefined)
      return {
        of: ROWS,
        what: `${rows}, whose base is unknown (--assign-code gives it)`,
        remedy: 'give --assign-code',
      };
    if (bases.length > 0) return bases.includes(base) ? undefined : `${rows}, as ${base} is not a --base`;
    if (basesSeen.add(base).size === 1) return undefined;
    throw new InputError(`the input has modifications of ${listSome(basesSeen)}; choose with --base`);
  }

  function withWantedCodes(batch: Batch): Batch | undefined {
    const { name, names, length } = batch;
    const rowCounts = new Uint32Array(names.length);
    for (let row = 0; row < length; row++) rowCounts[name[row]]++;
    const isWanted = names.map((text, id) => {
      const reason = rowCounts[id] > 0 ? reasonToSkip(text) : undefined;
      if (reason !== undefined) report.skip(reason, rowCounts[id]);
      return reason === undefined;
    });
    return isWanted.includes(false) ? filterRows(batch, (row) => isWanted[name[row]]) : batch;
  }

  async function* batches(): Batches {
    for await (const batch of table.batches) {
      report.saw(ROWS, batch.length);
      const wanted = withWantedCodes(batch);
      const kept = wanted && window ? onOwnBase(wanted, window, rules) : wanted;
      if (kept) yield kept;
    }
  }
  return { header: table.header, batches: batches() };
}

/** The rows whose code modifies the base that the reference has on their strand. */
function onOwnBase(batch: Batch, window: ReferenceWindow, rules: RowRules): Batch | undefined {
  const { chrom, start, strand, name, length } = batch;
  if (!rules.reference?.index.has(chrom)) {
    rules.report.skip(offReference('rows on contigs that the reference lacks'), length);
    return undefined;
  }
  const bases = batch.names.map((text) => baseOfName(text, rules) ?? 'C');
  const onPlus = bases.map((base) => base.charCodeAt(0));
  const onMinus = bases.map((base) => COMPLEMENTS[base].charCodeAt(0));
  const caseMask = rules.mask ? 0xff : ~LOWER_CASE_BIT;
  const kept = filterRows(batch, (row) => {
    const at = window.locate(chrom, start[row], start[row] + 1);
    const base = at < 0 ? 0 : window.bases[at] & caseMask;
    // A row with no strand, such as Bismark's, may be of either.
    return (
      (strand[row] !== MINUS && base === onPlus[name[row]]) || (strand[row] !== PLUS && base === onMinus[name[row]])
    );
  });
  const what = `rows where the reference has another base${rules.mask ? ' or is masked' : ''}`;
  rules.report.skip(offReference(what), length - (kept?.length ?? 0));
  return kept;
}
