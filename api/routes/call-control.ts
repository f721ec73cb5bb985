import type { Route } from '../route.js';

export const callControlRoutes: Route[] = [];
