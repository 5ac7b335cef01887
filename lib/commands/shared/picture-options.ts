// Flags that say where a picture goes, and in what format.
import { join } from 'node:path';
import { choice, inputFile, integer, outputFile, text, toggle, type Values } from '../../cli/options.js';
import { sampleSheetSpec } from '../../cli/shared-options.js';
import { quote, UsageError } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import { STDOUT } from '../../io/write/stdout.js';
import { DEFAULT_DPI, type Destination, type Format, formatOfName, FORMATS } from '../../plot/write.js';

export const pictureOptions = {
  output: outputFile({
    short: 'o',
    aliases: ['--output-dir', '-otd'],
    help: 'write this .html, .svg, .png, .jpg or .pdf file in place of stdout, or write into this folder',
  }),
  imageFormat: choice(FORMATS, { aliases: ['-if'], help: 'the format, where no file name gives it' }),
  dpi: integer({ min: 10, max: 2400, default: DEFAULT_DPI, help: 'the resolution of PNG and JPEG' }),
};

export const titleOption = text({ aliases: ['--plot-title'], help: 'the title' });

/** The flags of tools that make several figures. */
export function reportOptions<const Name extends string>(figures: readonly Name[]) {
  return { title: titleOption, figure: choice(figures, { help: 'only this figure' }), ...pictureOptions };
}

export const sampleOrderOptions = {
  sampleSheet: inputFile(sampleSheetSpec),
  orderByGroup: text({
    aliases: ['-og'],
    placeholder: 'COLUMN',
    requires: ['sampleSheet'],
    help: 'put together the samples that agree in this column of the sheet',
  }),
  caseSensitive: toggle({ aliases: ['-cs'], help: 'tell apart group labels that differ only in letter case' }),
};

type PictureValues = Values<typeof pictureOptions> & { readonly figure?: string | undefined };

export interface PictureDestination extends Destination {
  /** Whether the user named a folder, leaving the file's name to the tool. */
  readonly isInFolder: boolean;
}

/** `usual` is the tool's format on stdout. In a folder, a figure is a PNG, as the tools replaced make it. */
export function destinationOf(options: PictureValues, name: string, usual: Format): PictureDestination {
  const { output = STDOUT, imageFormat, dpi, figure } = options;
  const rest = { dpi, figure, isInFolder: output !== STDOUT && statOf(output)?.isDirectory() === true };
  if (rest.isInFolder) {
    const format = imageFormat ?? (usual === 'html' ? usual : 'png');
    return { path: join(output, `${name}.${format}`), format, ...rest };
  }

  if (output === STDOUT) return { path: output, format: imageFormat ?? usual, ...rest };
  return { path: output, format: formatOfFile(output, imageFormat), ...rest };
}

function formatOfFile(path: string, given: Format | undefined): Format {
  const format = formatOfName(path) ?? given;
  if (format === undefined)
    throw new UsageError(`${quote(path)} is no folder and names no format; end it in .${FORMATS.join(', .')}`);
  if (given !== undefined && given !== format)
    throw new UsageError(`--image-format is ${given}, but ${quote(path)} names ${format}`);
  return format;
}
