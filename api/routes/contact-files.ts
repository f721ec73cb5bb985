import type { Route } from '../route.js';

export const contactFileRoutes: Route[] = [];
