import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const OUTPUT = /(\.js|\.js\.map|\.d\.ts)$/;

/**
 * Removes what tsc once compiled from a source that is gone. Such a module would still be imported by tests, listed as a
 * tool, bundled as a worker and shipped.
 */
export function removeStaleOutputs(sources: string, outputs: string): void {
  for (const entry of readdirSync(outputs, { withFileTypes: true })) {
    const [source, output] = [sources, outputs].map((folder) => join(folder, entry.name));
    if (entry.isDirectory()) {
      removeStaleOutputs(source, output);
      if (readdirSync(output).length === 0) rmdirSync(output);
    } else if (OUTPUT.test(output) && !existsSync(source.replace(OUTPUT, '.ts'))) {
      rmSync(output);
    }
  }
}
