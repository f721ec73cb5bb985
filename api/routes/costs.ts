import type { Route } from '../route.js';

export const costRoutes: Route[] = [];
