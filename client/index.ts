// What the package exports. It imports nothing from outside this folder.
export { Tenure, TenureError, type ClientOptions } from './client.js';
export { requireMembership, type Middleware, type Requirement } from './require-membership.js';
export type * from './types.js';
