// A table in MultiQC's format for custom content, which it finds by the ending of the file's name.
export const MULTIQC_ENDING = '_mqc.tsv';

export interface MultiqcColumn {
  readonly title: string;
  readonly description: string;
  /** A Python format for its numbers. */
  readonly format?: string;
  /** One for each sample. NaN is left empty. */
  readonly cells: readonly (number | string)[];
}

export interface MultiqcSection {
  readonly id: string;
  readonly name: string;
  readonly description: string;
}

/** MultiQC puts titles and text cells into its page as they are. */
const asHtml = (text: string): string => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);

export function formatMultiqcTable(
  section: MultiqcSection,
  samples: readonly string[],
  columns: readonly MultiqcColumn[],
): string {
  // An id must not start with a digit, as 5mC does.
  const idOf = ({ title }: MultiqcColumn): string => `qc_${title.replace(/\W+/g, '_').replace(/_$/, '')}`;
  const headers = columns.map((column) => {
    const { title, description, format } = column;
    return [idOf(column), { title: asHtml(title), description, format }] as const;
  });
  const settings = {
    id: section.id,
    section_name: section.name,
    description: section.description,
    plot_type: 'table',
    file_format: 'tsv',
    pconfig: { id: `${section.id}_table`, title: section.name },
    headers: Object.fromEntries(headers),
  };
  const cellOf = (cell: number | string): string =>
    typeof cell === 'string' ? asHtml(cell) : Number.isNaN(cell) ? '' : String(cell);
  const lines = [
    // The comments are YAML, of which JSON is a part.
    ...Object.entries(settings).map(([key, value]) => `# ${key}: ${JSON.stringify(value)}`),
    ['Sample', ...columns.map(idOf)].join('\t'),
    ...samples.map((sample, row) => [sample, ...columns.map(({ cells }) => cellOf(cells[row]))].join('\t')),
  ];
  return `${lines.join('\n')}\n`;
}
