import { fileURLToPath } from 'node:url';

/** A file that the build has put in build/assets/. This path holds from dist/plot/, and from a bundle in build/tools/. */
export function assetPath(name: string): string {
  return fileURLToPath(new URL(`../../build/assets/${name}`, import.meta.url));
}
