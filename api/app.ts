import express, { type Express, type RequestHandler, type Router } from 'express';
import helmet from 'helmet';
import { Histogram, type Registry } from 'prom-client';
import { Refusal } from '../domain/errors.js';
import { authorize } from '../services/api-keys/authenticate.js';
import type { Dependencies } from '../services/dependencies.js';
import { authenticateRequest, type CredentialDependencies } from './credentials.js';
import { handleErrors, routeOf } from './errors.js';

export interface AppOptions extends CredentialDependencies, Pick<Dependencies, 'log'> {
  /** What this process's roles serve. A worker has none. */
  routers: Router[];
  isReady: () => boolean | Promise<boolean>;
  metrics: Registry;
}

export function createApp({ routers, isReady, metrics, ...deps }: AppOptions): Express {
  const app = express();
  app.set('etag', false);
  // Upgrading would break every page of a server that is reached over plain HTTP.
  app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
  app.use(timeRequests(metrics));

  app.get('/healthz', (_request, response) => {
    response.json({ status: 'alive' });
  });
  app.get('/readyz', async (_request, response) => {
    if (!(await isReady())) {
      const message = 'This process is starting, stopping, or cannot reach a service that it needs';
      response.status(503).json({ error: 'not_ready', message });
      return;
    }
    response.json({ status: 'ready' });
  });
  app.get('/metrics', async (request, response) => {
    authorize(await authenticateRequest(deps, request), 'super_admin');
    response.type(metrics.contentType).send(await metrics.metrics());
  });

  for (const router of routers) app.use(router);
  app.use((request) => {
    throw new Refusal('not_found', 'not_found', `No such route: ${request.method} ${request.path}`);
  });
  app.use(handleErrors(deps.log));
  return app;
}

function timeRequests(metrics: Registry): RequestHandler {
  const durations = new Histogram({
    name: 'ringback_http_request_duration_seconds',
    help: 'Time from a request to the end of its reply',
    labelNames: ['method', 'route', 'status'],
    registers: [metrics],
  });
  return (request, response, next) => {
    const stop = durations.startTimer();
    response.once('finish', () => {
      stop({ method: request.method, route: routeOf(request), status: response.statusCode });
    });
    next();
  };
}
