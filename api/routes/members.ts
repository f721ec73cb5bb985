import type { Route } from '../route.js';

export const memberRoutes: Route[] = [];
