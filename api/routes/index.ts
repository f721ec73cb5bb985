import type { Route } from '../route.js';
import { apiKeyRoutes } from './api-keys.js';
import { organizationRoutes } from './organizations.js';

/** Every route under `/api`. The router, the OpenAPI document and the access tests all read it. */
export const routes: readonly Route[] = [...organizationRoutes, ...apiKeyRoutes];
