import type { Route } from '../route.js';

export const recordingRoutes: Route[] = [];
