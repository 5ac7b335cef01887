// Flags that say where a picture goes, and in what format.
import { join } from 'node:path';
import {
  choice,
  inputFile,
  integer,
  list,
  type Option,
  outputFile,
  real,
  text,
  toggle,
  type Values,
} from '../../cli/options.js';
import { outputDirSpec, sampleSheetSpec } from '../../cli/shared-options.js';
import { quote, UsageError } from '../../io/errors.js';
import { statOf } from '../../io/read/raw-input.js';
import { refuseTerminal, STDOUT } from '../../io/write/stdout.js';
import { type Colors, parseColor } from '../../plot/look.js';
import { LABEL_SIZE } from '../../plot/theme.js';
import { DEFAULT_DPI, type Destination, type Format, formatOfName, FORMATS } from '../../plot/write.js';

/** `red,blue` colours the groups in order, and `case=red` by name. */
function parseColors(items: readonly string[], flag: string): Colors {
  const pairs = items.map((item): [string, string] => {
    const [, label = '', word] = /^(?:(.+)=)?(.*)$/s.exec(item) ?? [];
    const color = parseColor(word);
    if (color !== undefined) return [label, color];
    throw new UsageError(`${flag} takes colours such as '#0072b2' or darkred, not ${quote(word)}`);
  });
  const inOrder = pairs.flatMap(([label, color]) => (label === '' ? [color] : []));
  return { inOrder, byLabel: new Map(pairs.filter(([label]) => label !== '')) };
}

const colorList = list({
  aliases: ['--colours'],
  default: [],
  placeholder: 'COLOURS',
  help: "the groups' colours, in the legend's order or as GROUP=COLOUR",
});
const colors: Option<Colors> = {
  ...colorList,
  default: undefined,
  parse: (uses, flag) => parseColors(colorList.parse(uses, flag), flag),
};
const MILLIMETRES = { min: 20, max: 5000, placeholder: 'MM' };

export const pictureOptions = {
  output: outputFile({
    short: 'o',
    omitFromCommand: true,
    help: 'write this .html, .svg, .png, .jpg or .pdf file in place of stdout, or write into this folder',
  }),
  outputDir: text({
    ...outputDirSpec,
    conflicts: ['output'],
    omitFromCommand: true,
    help: 'write into this folder, which is made if need be',
  }),
  imageFormat: choice(FORMATS, { aliases: ['-if'], help: 'the format, where no file name gives it' }),
  dpi: integer({ min: 10, max: 2400, default: DEFAULT_DPI, help: 'the resolution of PNG and JPEG' }),
  widthMm: real({ ...MILLIMETRES, help: 'the width of each figure, with its labels and legend' }),
  heightMm: real({ ...MILLIMETRES, help: 'the height of each figure' }),
  fontSize: real({
    min: 3,
    max: 48,
    placeholder: 'PT',
    help: `the size of labels, in points (default: ${LABEL_SIZE})`,
  }),
  colors,
  plain: toggle({ help: 'leave out the title and the notes, and print them for a caption' }),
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
  colorBy: text({
    placeholder: 'COLUMN',
    requires: ['sampleSheet'],
    help: 'the column that gives the groups and their colours (default: that of --order-by-group, or the first of labels)',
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
  const { outputDir, output = outputDir ?? STDOUT, imageFormat } = options;
  const isNewFolder = output.endsWith('/') || (outputDir !== undefined && output !== STDOUT && !formatOfName(output));
  if (isNewFolder || (output !== STDOUT && statOf(output)?.isDirectory())) {
    const format = imageFormat ?? (usual === 'html' ? usual : 'png');
    return { ...options, path: join(output, `${name}.${format}`), folder: output, format, isInFolder: true };
  }
  const format = output === STDOUT ? (imageFormat ?? usual) : formatOfFile(output, imageFormat);
  if (output === STDOUT) refuseTerminal(format.toUpperCase());
  return { ...options, path: output, format, isInFolder: false };
}

function formatOfFile(path: string, given: Format | undefined): Format {
  const format = formatOfName(path) ?? given;
  if (format === undefined)
    throw new UsageError(`${quote(path)} is no folder and names no format; end it in .${FORMATS.join(', .')}`);
  if (given !== undefined && given !== format)
    throw new UsageError(`--image-format is ${given}, but ${quote(path)} names ${format}`);
  return format;
}
