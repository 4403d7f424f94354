import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const above = new URL('../..', import.meta.url);

/** The folder with package.json, whether this file runs from `dist/` or from source. */
export const PACKAGE_ROOT = fileURLToPath(
  existsSync(new URL('package.json', above)) ? above : new URL('..', above),
);
