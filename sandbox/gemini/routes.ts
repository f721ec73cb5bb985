import express, { Router, type ErrorRequestHandler } from 'express';
import { z } from 'zod';
import { SANDBOX_GEMINI_KEY } from '../credentials.js';
import type { LiveServer } from './live-server.js';
import { LIVE_MODEL } from './session.js';
import { liveFaultSchema, liveScriptSchema } from './session-script.js';
import { INVALID_KEY } from './wire.js';

const sessionsQuerySchema = z.strictObject({ match: z.string().optional() });

const refuse: ErrorRequestHandler = (error: unknown, _request, response, _next) => {
  const message = error instanceof z.ZodError ? z.prettifyError(error) : String(error);
  response.status(400).json({ message });
};

/** Mount it at the root: it serves the list of models, and the controls for another process. */
export function geminiRoutes(live: LiveServer): Router {
  const controls = Router()
    .use(express.json({ limit: '16mb' }))
    .post('/reset', (_, response) => void response.json(live.reset() ?? null))
    .post('/live/clear-scripts', (_, response) => void response.json(live.clearScripts() ?? null))
    .post('/live/scripts', ({ body }, response) => {
      response.json(live.script(liveScriptSchema.parse(body)) ?? null);
    })
    .get('/live/sessions', ({ query }, response) => {
      response.json(live.sessions(sessionsQuerySchema.parse(query).match));
    })
    .get('/live/sessions/:id', ({ params: { id } }, response) => {
      const session = live.session(id);
      response
        .status(session ? 200 : 404)
        .json(session ?? { message: `No session ${id} is remembered.` });
    })
    .post('/live/sessions/:id/faults', ({ params, body }, response) => {
      response.json(live.inject(params.id, liveFaultSchema.parse(body)));
    });

  return Router()
    .get('/v1beta/models', (request, response) => {
      if ((request.get('x-goog-api-key') ?? request.query.key) === SANDBOX_GEMINI_KEY) {
        response.json({ models: [{ name: LIVE_MODEL }] });
      } else {
        response
          .status(400)
          .json({ error: { code: 400, message: INVALID_KEY, status: 'INVALID_ARGUMENT' } });
      }
    })
    .use('/_sandbox/gemini', controls, refuse);
}
