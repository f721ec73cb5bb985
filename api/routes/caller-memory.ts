import type { Route } from '../route.js';

export const callerMemoryRoutes: Route[] = [];
