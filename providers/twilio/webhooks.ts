import { z } from 'zod';
import { twilioCallStatusSchema } from './call-status.js';
import { messageStatusOf } from './message-status.js';

/** SIDs go into URLs and search attributes, so nothing but letters and digits may pass. */
export const sidSchema = z.string().regex(/^[A-Za-z0-9]{2,64}$/, 'Expected a Twilio SID');

export const voiceWebhookSchema = z.object({
  CallSid: sidSchema,
  From: z.string().default(''),
  To: z.string().min(1),
});

export const statusWebhookSchema = voiceWebhookSchema.extend({
  CallStatus: twilioCallStatusSchema,
  CallDuration: z.coerce.number().int().min(0).max(1_000_000).optional().catch(undefined),
});

export const streamEndedWebhookSchema = z.object({
  CallStatus: twilioCallStatusSchema.optional().catch(undefined),
});

export const recordingWebhookSchema = z.object({
  RecordingSid: sidSchema,
  RecordingStatus: z.enum(['in-progress', 'completed', 'absent', 'failed']),
});

export const answerWebhookSchema = z.object({
  CallSid: sidSchema,
  AnsweredBy: z.string().default('unknown'),
});

const count = z.coerce.number().int().positive().max(1_000_000).nullable().catch(null);

export const textWebhookSchema = z
  .object({
    MessageSid: sidSchema,
    From: z.string(),
    Body: z.string().default(''),
    NumSegments: count,
    NumMedia: count,
    OptOutType: z
      .string()
      .toLowerCase()
      .pipe(z.enum(['stop', 'start', 'help']))
      .nullable()
      .catch(null),
  })
  .transform((fields) => ({
    messageSid: fields.MessageSid,
    from: fields.From,
    body: fields.Body || (fields.NumMedia ? '[An attachment, with no text]' : ''),
    segments: fields.NumSegments,
    keyword: fields.OptOutType,
  }));

export const messageStatusWebhookSchema = z
  .object({
    MessageSid: sidSchema,
    MessageStatus: z.string(),
    ErrorCode: count,
    NumSegments: count,
  })
  .transform((fields) => ({
    sid: fields.MessageSid,
    status: messageStatusOf(fields.MessageStatus),
    errorCode: fields.ErrorCode,
    segments: fields.NumSegments,
  }));
