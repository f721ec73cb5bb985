import type { Route } from '../route.js';

export const instructionRoutes: Route[] = [];
