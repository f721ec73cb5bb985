import type { Route } from '../route.js';

export const externalCallRoutes: Route[] = [];
