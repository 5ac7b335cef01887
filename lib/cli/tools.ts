// Lists and loads all the tools, for the launcher and the build.
import { readdirSync } from 'node:fs';
import type { Command } from './command.js';

export type Tools = ReadonlyMap<string, Command>;

const COMMANDS = new URL('../commands/', import.meta.url);

/** Each file in commands/ is a tool. */
export function toolNames(): string[] {
  return readdirSync(COMMANDS)
    .flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -'.js'.length)] : []))
    .sort();
}

export async function loadTool(name: string): Promise<Command> {
  return ((await import(new URL(`${name}.js`, COMMANDS).href)) as { default: Command }).default;
}

export async function loadTools(): Promise<Tools> {
  return new Map(await Promise.all(toolNames().map(async (name) => [name, await loadTool(name)] as const)));
}
