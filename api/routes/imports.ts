import type { Route } from '../http/route.js';

export const importRoutes: Route[] = [];
