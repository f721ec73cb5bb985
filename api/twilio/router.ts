import express, { Router, type Response } from 'express';
import { z } from 'zod';
import { hangUpTwiml } from '../../providers/twilio/twiml.js';
import {
  recordingWebhookSchema,
  statusWebhookSchema,
  voiceWebhookSchema,
} from '../../providers/twilio/webhooks.js';
import { answerCall } from '../../services/calls/answer.js';
import { registerInboundCall } from '../../services/calls/inbound.js';
import { noteRecording } from '../../services/calls/life.js';
import type { Dependencies } from '../../services/dependencies.js';
import { CALL_CALLBACK_PATH, readCallCallback } from './callbacks.js';
import { carrierEvent } from './carrier-event.js';
import { createMessageWebhooks } from './messages.js';
import { readNumberWebhook } from './number-webhooks.js';
import { createOutboundCallWebhooks } from './outbound-calls.js';
import { fieldsOf } from './signed-request.js';
import { createStreamWebhooks, repeatFailedQuestion } from './streams.js';

export function createTwilioRouter(deps: Dependencies): Router {
  const router = Router();
  router.use('/twilio', express.urlencoded({ extended: false, limit: '1mb' }));

  router.post('/twilio/voice', async (request, response) => {
    const { route, fields } = await readNumberWebhook(deps, request, voiceWebhookSchema);
    const inbound = { callSid: fields.CallSid, from: fields.From, at: new Date() };
    const repeated = repeatFailedQuestion(deps, route, fields, fieldsOf(request));
    sendTwiml(response, await (repeated ?? answerCall(deps, route, inbound)));
  });

  router.post('/twilio/status', async (request, response) => {
    const { route, fields } = await readNumberWebhook(deps, request, statusWebhookSchema);
    const inbound = { callSid: fields.CallSid, from: fields.From, at: new Date() };
    await registerInboundCall(deps, route, inbound, carrierEvent(fields));
    response.status(204).end();
  });

  router.post(`${CALL_CALLBACK_PATH}/recording`, async (request, response) => {
    const { call, fields } = await readCallCallback(deps, request, recordingWebhookSchema);
    if (fields.RecordingStatus !== 'in-progress') {
      const status = fields.RecordingStatus === 'completed' ? 'completed' : 'absent';
      await noteRecording(deps.db, call, fields.RecordingSid, status);
    }
    response.status(204).end();
  });

  router.post(`${CALL_CALLBACK_PATH}/voicemail-ended`, async (request, response) => {
    await readCallCallback(deps, request, z.object({}));
    sendTwiml(response, hangUpTwiml('Thank you. Goodbye.'));
  });

  return router.use(
    createStreamWebhooks(deps),
    createOutboundCallWebhooks(deps),
    createMessageWebhooks(deps),
  );
}

function sendTwiml(response: Response, twiml: string): void {
  response.type('text/xml').send(twiml);
}
