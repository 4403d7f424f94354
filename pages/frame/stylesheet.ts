import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';

// The compiler leaves it behind, so code in dist/ reads it from the source folder.
const beside = new URL('style.css', import.meta.url);
const text = readFileSync(
  existsSync(beside) ? beside : new URL('../../../pages/frame/style.css', import.meta.url),
  'utf8',
);

/** Its address changes with its content, so browsers can keep it for good. */
export const STYLESHEET = {
  text,
  path: `/assets/style-${createHash('sha256').update(text).digest('hex').slice(0, 10)}.css`,
};
