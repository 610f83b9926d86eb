/** The files that the controller keeps in its state folder. */
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';

export const retainedFile = (stateDir: string): string => join(stateDir, 'retained.json');
export const recordFile = (stateDir: string): string => join(stateDir, 'record.sqlite');
/** An empty file that tells lost state from a new folder. */
export const usedMarker = (stateDir: string): string => join(stateDir, 'used');

/** Keeps a file that cannot be used, and those named like it plus a suffix, as evidence. Gives its new path. */
export function setAside(file: string, suffixes: readonly string[] = []): string {
  const aside = `${file}.bad-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  for (const suffix of [...suffixes, '']) if (existsSync(file + suffix)) renameSync(file + suffix, aside + suffix);
  return aside;
}
