import { Router } from 'express';
import type { ApiDependencies } from '../route.js';

export function createMcpRouter(_deps: ApiDependencies): Router {
  return Router();
}
