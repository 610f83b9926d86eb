import { basename, dirname } from 'node:path';

const parent: string = dirname(import.meta.dirname);

/** The folder that holds `package.json`, `crossings/` and `docs/`, whether the source or the build is running. */
export const packageRoot: string =
  import.meta.filename.endsWith('.js') && basename(parent) === 'dist' ? dirname(parent) : parent;
