// One sample's sites as lines of text.
import type { Batch } from '../../table/batch.js';
import type { TabixLayout } from '../tabix/encode.js';
import type { TextBuffer } from '../text/text-buffer.js';

export interface ExportLayout {
  /** Ends a file's name, after the column's. */
  readonly suffix: string;
  /** Whether the format lists sites with no reads. */
  readonly listsUncovered: boolean;
  /** The names of the columns, given those of the counts. */
  readonly heading?: (counts: readonly string[]) => string[];
  readonly tabix?: Partial<TabixLayout>;
  /** Whether to write a row at all. */
  isShown?(batch: Batch, row: number, at: number): boolean;
  /** Writes a row, with no newline. The sample's modified calls are at `at` of the counts, and their denominator next. */
  write(out: TextBuffer, batch: Batch, row: number, at: number): void;
}

export const LAYOUT_NAMES = ['community', 'biomodal'] as const;
export type Layouts = Readonly<Record<(typeof LAYOUT_NAMES)[number], ExportLayout>>;
