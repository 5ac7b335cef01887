// The start of `sitepipe`. It loads only what the first word needs, so that running a tool through it costs no time.
import type { launch } from './launcher.js';
import type { modkitCommandLine } from './modkit/launch.js';

/** The bundles that the build puts beside this one. */
export interface Bundles {
  readonly toolNames: readonly string[];
  tool(name: string): Promise<{ run(argv: readonly string[]): Promise<void> }>;
  launcher(): Promise<{ launch: typeof launch; modkitCommandLine: typeof modkitCommandLine }>;
}

export async function dispatch(argv: readonly string[], bundles: Bundles): Promise<void> {
  const words = argv[0] === 'modkit' ? await (await bundles.launcher()).modkitCommandLine(argv.slice(1)) : argv;
  if (!words) return;
  if (bundles.toolNames.includes(words[0])) await (await bundles.tool(words[0])).run(words.slice(1));
  else await (await bundles.launcher()).launch(words);
}
