import express, { Router, type ErrorRequestHandler, type Request } from 'express';
import { z } from 'zod';
import type { TwilioSandbox } from './index.js';
import { replyWithError } from './rest/router.js';
import { notFound, TwilioError } from './twilio-error.js';

const explainBadInput: ErrorRequestHandler = (error: unknown, _req, _res, next) => {
  next(error instanceof z.ZodError ? new TwilioError(20001, z.prettifyError(error)) : error);
};

/** The sandbox's own methods over HTTP, for other processes. */
export function controlRouter(twilio: TwilioSandbox): Router {
  const router = Router();
  // Large enough for a long recording in base64.
  router.use(express.json({ limit: '200mb' }));

  // Each method parses its own input, so the body goes in unchecked.
  function route(
    method: 'get' | 'post' | 'delete',
    path: string,
    handle: (input: never, req: Request) => unknown,
  ): void {
    router[method](path, async (req, res) => {
      const input: unknown = method === 'post' ? req.body : { ...req.query };
      res.json((await handle(input as never, req)) ?? {});
    });
  }
  const callOf = (req: Request): ReturnType<TwilioSandbox['call']> =>
    twilio.call(String(req.params.sid));

  route('post', '/accounts', (input) => twilio.addAccount(input));
  route('post', '/numbers', (input) => twilio.addNumber(input));
  route('get', '/numbers', () => twilio.numbers());
  route('post', '/destinations', (input) => twilio.setDestination(input));
  route('post', '/calls', (input) => twilio.dial(input).state());
  route('get', '/calls', (input) => twilio.calls(input));
  route('get', '/calls/:sid', (_, req) => callOf(req).state());
  route('get', '/calls/:sid/heard', (_, req) => callOf(req).heardAudio().toString('base64'));
  route('post', '/calls/:sid/steps', (input, req) => callOf(req).steer(input));
  route('post', '/calls/:sid/hang-up', (_, req) => callOf(req).hangUp());
  route('post', '/calls/:sid/faults', (input, req) => callOf(req).setFaults(input));
  route('post', '/messages', (input) => twilio.text(input));
  route('get', '/messages', (input) => twilio.messages(input));
  route('get', '/requests', () => twilio.requests());
  route('post', '/faults', (input) => twilio.setFaults(input));
  route('post', '/rest-faults', (input) => twilio.addRestFault(input));
  route('delete', '/faults', () => twilio.clearFaults());

  router.use((req) => {
    throw notFound(req.baseUrl + req.path);
  });
  router.use(explainBadInput, replyWithError);
  return router;
}
