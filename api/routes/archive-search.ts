import type { Route } from '../route.js';

export const archiveSearchRoutes: Route[] = [];
