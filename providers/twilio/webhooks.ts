import { z } from 'zod';
import { twilioCallStatusSchema } from './call-status.js';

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
