// Names the samples of a merge. Inputs of one name and different codes, such as biomodal's mc and hmc files, are one sample.
import { openTable, type ReadOptions } from '../../formats/open-table.js';
import { matchSamples, type SampleSheet } from '../../formats/side-files/sample-sheet.js';
import { sampleNameOf } from '../../formats/site-formats/file-names.js';
import { InputError, listSome, quote, UsageError } from '../../io/errors.js';
import { fileSize } from '../../io/read/raw-input.js';
import { type Reporter, silentReporter } from '../../io/reporter.js';
import { checkSampleCount, samplesOf } from '../../table/header.js';
import { codeOf, firstRepeat } from '../../table/names.js';
import type { Ingested } from './ingest.js';

export interface Naming {
  readonly report: Reporter;
  /** One for each sample of each input, in place of the names of the files. */
  readonly names?: readonly string[];
  /** Its ids take the place of the names that they match. */
  readonly sheet?: SampleSheet;
  /** Call the samples 1, 2, 3…, for output that does not name them. */
  readonly numbered?: boolean;
  /** Add all samples into one, named `sum`. */
  readonly pool?: boolean;
}

/** One sample of one input. */
interface Part {
  readonly file: string;
  readonly name: string;
  readonly codes: readonly string[];
}

export interface MergedSamples {
  readonly names: readonly string[];
  /** For each input, where its samples are among those. */
  readonly places: readonly (readonly number[])[];
}

export function nameSamples(inputs: readonly Ingested[], naming: Naming): MergedSamples {
  const { names: given, sheet, numbered, pool, report } = naming;
  const found = inputs.map(({ header }) => samplesOf(header));
  const count = found.flat().length;
  if (given && given.length !== count) throw wrongNameCount(given, count);
  let index = 0;
  const parts = inputs.map(({ file, codes }, input) =>
    found[input].map((own): Part => {
      const name = numbered || pool ? String(index + 1) : (given?.[index] ?? own);
      index++;
      return { file, name, codes };
    }),
  );
  const samples = joinNamesakes(parts.flat(), given !== undefined);
  checkSampleCount(samples.size);
  for (const [name, files] of samples)
    if (files.length > 1) report.note(`${listSome(files.map(({ file }) => file))} are one sample, ${name}`);
  const names = [...samples.keys()];
  const placeOf = new Map(names.map((name, place) => [name, place]));
  const places = parts.map((own) => own.map(({ name }) => placeOf.get(name) ?? 0));
  return { names: sheet ? idsIn(sheet, names, report) : names, places };
}

function joinNamesakes(parts: readonly Part[], areNamesGiven: boolean): Map<string, Part[]> {
  const samples = new Map<string, Part[]>();
  for (const part of parts) {
    const earlier = samples.get(part.name) ?? [];
    const rival = earlier.find(({ codes }) => codes.some((code) => part.codes.map(codeOf).includes(codeOf(code))));
    if (rival) {
      const files = `${rival.file}, ${part.file}`;
      throw areNamesGiven
        ? new UsageError(`the name ${quote(part.name)} is given twice, for files of one modification: ${files}`)
        : new InputError(`${files} would each be the sample ${quote(part.name)}; tell them apart with --names`);
    }
    samples.set(part.name, [...earlier, part]);
  }
  return samples;
}

function idsIn(sheet: SampleSheet, names: readonly string[], report: Reporter): string[] {
  const { matched, unlisted } = matchSamples(sheet, names, report);
  if (unlisted.length > 0)
    report.note(`samples that ${sheet.sheet.file} does not list keep their names: ${listSome(unlisted)}`);
  const idOf = new Map(matched.map((name, row) => [name, sheet.ids[row]]));
  return names.map((name) => idOf.get(name) ?? name);
}

const wrongNameCount = (names: readonly string[], samples: number): Error =>
  new UsageError(
    `--names has ${names.length} name${names.length === 1 ? '' : 's'} for ${samples} sample${samples === 1 ? '' : 's'}`,
  );

/** Reading can take minutes, so what is sure to fail afterwards fails now. */
export async function checkNamesEarly(
  paths: readonly string[],
  { names, pool, numbered, format, columns }: Naming & Pick<ReadOptions, 'format' | 'columns'>,
): Promise<void> {
  if (names && names.length < paths.length) throw wrongNameCount(names, paths.length);
  const own = names ?? paths.map(sampleNameOf);
  const name = firstRepeat(own);
  if (pool || numbered || name === undefined || own.length !== paths.length) return;
  const parts: Part[] = [];
  for (const path of paths.filter((path, input) => own[input] === name && fileSize(path) !== undefined).slice(0, 4)) {
    const source = await openTable(path, { format, columns, report: silentReporter, anyOrder: true });
    // The codes of the first rows are enough to show a clash.
    for await (const batch of source.format === 'table' ? [] : source.batches) {
      parts.push({ file: source.file, name, codes: batch.names });
      break;
    }
    await source.close();
  }
  joinNamesakes(parts, names !== undefined);
}
