import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

// The build puts a copy beside the compiled file.
const text = readFileSync(new URL('style.css', import.meta.url), 'utf8');

/** Its address changes with its content, so browsers can keep it for good. */
export const STYLESHEET = { text, path: `/assets/style-${createHash('sha256').update(text).digest('hex').slice(0, 10)}.css` };
