// modalysis's way to name an output, which also asks for its columns.
import { join } from 'node:path';
import type { Context } from '../../cli/command.js';
import { checkFiles } from '../../cli/files.js';
import { noEffect, text } from '../../cli/options.js';
import { type Delimited, delimitedText, writeDelimited } from '../../formats/any-table/delimited.js';
import { DmrList } from '../../formats/dmr/list.js';
import { modalysisDmrRows } from '../../formats/site-exports/modalysis.js';
import { formatRows } from '../../formats/text/rows.js';
import { writeRows } from '../../formats/write-table.js';
import type { Output } from '../../io/write/output.js';
import type { ByteStream } from '../../io/write/sink.js';

export const modalysisOptions = {
  outputPath: text({
    placeholder: 'FOLDER',
    requires: ['outputName'],
    omitFromCommand: true,
    isForPeers: true,
    help: 'the folder for --output-name',
  }),
  outputName: text({
    placeholder: 'NAME',
    conflicts: ['output'],
    omitFromCommand: true,
    isForPeers: true,
    help: 'in place of -o, write the file that modalysis would, under this name',
  }),
  port: noEffect(),
};

type OutputContext = Pick<Context<typeof modalysisOptions>, 'options' | 'inputs' | 'output'>;

/** Where the result goes, which modalysis's two flags may say in place of `-o`. */
export function modalysisOutput({ options, inputs, output }: OutputContext, extension = '.modalysis'): Output {
  if (options.outputName === undefined) return output;
  const path = join(options.outputPath ?? '.', options.outputName + extension);
  checkFiles(inputs, [path]);
  return { ...output, path };
}

/** Writes the rows of a table with `added` columns, or with `--output-name`, as modalysis's table of DMRs. */
export async function writeDmrs(
  table: Delimited,
  added: readonly string[],
  rows: ByteStream,
  context: OutputContext & Pick<Context<never>, 'report'>,
): Promise<void> {
  const output = modalysisOutput(context);
  if (context.options.outputName === undefined) return writeDelimited(table, added, rows, output);
  // A tool's text is valid only until the next piece is asked for.
  async function* bytes(): AsyncGenerator<Buffer> {
    for await (const piece of delimitedText(table, added, rows)) yield Buffer.from(piece);
  }
  const dmrs = new DmrList(context.inputs[0], context.report, { bytes: bytes() });
  await writeRows(formatRows(modalysisDmrRows(dmrs)), output, { headerLines: 1 });
}
