import { fileURLToPath } from 'node:url';

/** Where the build leaves the workflow bundle, so that no worker compiles one at start-up. */
export const BUNDLE_PATH = fileURLToPath(new URL('workflow-bundle.js', import.meta.url));
