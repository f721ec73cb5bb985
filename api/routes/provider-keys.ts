import type { Route } from '../route.js';

export const providerKeyRoutes: Route[] = [];
