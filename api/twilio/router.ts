import express, { Router, type Response } from 'express';
import {
  recordingWebhookSchema,
  statusWebhookSchema,
  streamEndedWebhookSchema,
  voiceWebhookSchema,
} from '../../providers/twilio/webhooks.js';
import { loadCall } from '../../services/calls/call-row.js';
import { registerInboundCall } from '../../services/calls/inbound.js';
import { afterStreamInstructions, answerInstructions } from '../../services/calls/instructions.js';
import { noteRecording, noteStreamNeverOpened } from '../../services/calls/life.js';
import type { Dependencies } from '../../services/dependencies.js';
import { CALL_CALLBACK_PATH, readCallCallback } from './callbacks.js';
import { carrierEvent } from './carrier-event.js';
import { createMessageWebhooks } from './messages.js';
import { readNumberWebhook } from './number-webhooks.js';
import { createOutboundCallWebhooks } from './outbound-calls.js';

export function createTwilioRouter(deps: Dependencies): Router {
  const router = Router();
  router.use('/twilio', express.urlencoded({ extended: false, limit: '1mb' }));

  router.post('/twilio/voice', async (request, response) => {
    const { route, fields } = await readNumberWebhook(deps, request, voiceWebhookSchema);
    const inbound = { callSid: fields.CallSid, from: fields.From };
    const call = await registerInboundCall(deps, route, inbound, null);
    sendTwiml(response, answerInstructions(deps, call, route.organization.recordingNotice));
  });

  router.post('/twilio/status', async (request, response) => {
    const { route, fields } = await readNumberWebhook(deps, request, statusWebhookSchema);
    const inbound = { callSid: fields.CallSid, from: fields.From };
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

  router.post(`${CALL_CALLBACK_PATH}/stream-ended`, async (request, response) => {
    const { call, fields } = await readCallCallback(deps, request, streamEndedWebhookSchema);
    if (fields.CallStatus === 'in_progress') await noteStreamNeverOpened(deps.db, call);
    sendTwiml(response, afterStreamInstructions(await loadCall(deps.db, call)));
  });

  return router.use(createOutboundCallWebhooks(deps), createMessageWebhooks(deps));
}

function sendTwiml(response: Response, twiml: string): void {
  response.type('text/xml').send(twiml);
}
