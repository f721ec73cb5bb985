import { z } from 'zod';
import { generationSchema, sessionUpdateSchema } from './session-config.js';

const itemFields = {
  id: z.string().max(32).optional(),
  object: z.literal('realtime.item').optional(),
  status: z.enum(['completed', 'incomplete', 'in_progress']).optional(),
};

const inputText = z.array(z.strictObject({ type: z.literal('input_text'), text: z.string() }));
const outputText = z.array(z.strictObject({ type: z.literal('output_text'), text: z.string() }));
const message = z.strictObject({ ...itemFields, type: z.literal('message') });
const callId = z.string().min(1).max(32);

const itemSchema = z.discriminatedUnion('type', [
  z.discriminatedUnion('role', [
    message.extend({ role: z.literal('system'), content: inputText }),
    message.extend({ role: z.literal('user'), content: inputText }),
    message.extend({ role: z.literal('assistant'), content: outputText }),
  ]),
  z.strictObject({
    ...itemFields,
    type: z.literal('function_call'),
    call_id: callId.optional(),
    name: z.string(),
    arguments: z.string(),
  }),
  z.strictObject({
    ...itemFields,
    type: z.literal('function_call_output'),
    call_id: callId,
    output: z.string(),
  }),
]);

const responseOptionsSchema = generationSchema.partial().extend({
  conversation: z.enum(['auto', 'none']).optional(),
  input: z.array(itemSchema).optional(),
  metadata: z.record(z.string().max(64), z.string().max(512)).nullish(),
});

const event = z.strictObject({ event_id: z.string().max(512).optional() });

export const clientEventSchema = z.discriminatedUnion('type', [
  event.extend({ type: z.literal('session.update'), session: sessionUpdateSchema }),
  event.extend({
    type: z.literal('input_audio_buffer.append'),
    audio: z.string().max(15 * 2 ** 20),
  }),
  event.extend({ type: z.literal('input_audio_buffer.commit') }),
  event.extend({ type: z.literal('input_audio_buffer.clear') }),
  event.extend({
    type: z.literal('conversation.item.create'),
    item: itemSchema,
    previous_item_id: z.string().nullish(),
  }),
  event.extend({ type: z.literal('conversation.item.delete'), item_id: z.string() }),
  event.extend({ type: z.literal('conversation.item.retrieve'), item_id: z.string() }),
  event.extend({
    type: z.literal('conversation.item.truncate'),
    item_id: z.string(),
    content_index: z.literal(0),
    audio_end_ms: z.int().min(0),
  }),
  event.extend({ type: z.literal('response.create'), response: responseOptionsSchema.optional() }),
  event.extend({ type: z.literal('response.cancel'), response_id: z.string().optional() }),
]);

export type ClientEvent = z.infer<typeof clientEventSchema>;
export type ClientItem = z.infer<typeof itemSchema>;
export type ResponseOptions = z.infer<typeof responseOptionsSchema>;
