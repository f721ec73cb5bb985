import { Router, type Request, type RequestHandler, type Response } from 'express';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { Refusal } from '../domain/errors.js';
import { authenticate, authorize, presentedKeyHash } from '../services/api-keys/authenticate.js';
import { createDocsRouter } from './docs.js';
import { sendFailure } from './errors.js';
import { readJsonBody } from './json-body.js';
import type { ApiDependencies, Route } from './route.js';
import { routes } from './routes/index.js';
import { readUpload, type Upload } from './upload.js';

export type { ApiOptions } from './route.js';

const DEFAULT_REQUESTS_PER_SECOND = 200;

/** Serves `/api/*`, `/v1/*`, `/openapi.json` and `/docs`. */
export function createApiRouter(deps: ApiDependencies): Router {
  const router = Router();
  const points = deps.requestsPerSecond ?? DEFAULT_REQUESTS_PER_SECOND;
  const limiter = new RateLimiterMemory({ points, duration: 1 });
  for (const route of routes) {
    router[route.method](expressPath(route.path), serve(route, deps, limiter));
  }
  for (const path of new Set(routes.map((route) => route.path))) {
    router.all(expressPath(path), refuseMethod(routes.filter((route) => route.path === path)));
  }
  router.use(createDocsRouter(routes));
  return router;
}

function serve(route: Route, deps: ApiDependencies, limiter: RateLimiterMemory): RequestHandler {
  return async (request, response) => {
    const { authorization } = request.headers;
    // Counted before the key is looked up, so that a flood takes no connection from live calls.
    await limiter.consume(presentedKeyHash(authorization)).catch(() => {
      const message = `One key may make at most ${limiter.points} requests a second`;
      throw new Refusal('rate_limited', 'rate_limited', message);
    });
    const principal = await authenticate(deps.db, authorization);
    authorize(principal, route.permission);
    const sent = await readSent(route, request, response);
    response.status(route.status).set('Cache-Control', 'no-store');
    const reply = await route.run({ deps, principal, request, response, ...sent });
    if (route.raw) return;
    response.set({ ...reply.headers });
    if (route.response) response.json(reply.body);
    else response.end();
  };
}

async function readSent(route: Route, request: Request, response: Response): Promise<Upload> {
  if (route.raw?.accepts) return { body: {} };
  if (route.upload) return readUpload(request, response, route.upload);
  return { body: await readJsonBody(request, response) };
}

function refuseMethod(routesAtPath: Route[]): RequestHandler {
  const allowed = routesAtPath.map((route) => route.method.toUpperCase()).join(', ');
  return (request, response) => {
    const message = `This path takes ${allowed}, not ${request.method}`;
    sendFailure(response.set('Allow', allowed), {
      status: 405,
      code: 'method_not_allowed',
      message,
    });
  };
}

function expressPath(path: string): string {
  return path.replace(/\{(\w+)\}/g, ':$1');
}
