import { createRequire } from 'node:module';

/** Loads a CommonJS package at the point of use, without waiting, and in less time than `import` takes. */
export const requirePackage: (name: string) => unknown = createRequire(import.meta.url);
