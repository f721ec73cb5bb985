import { z } from 'zod';
import { realtimeConfigSchema } from './realtime-config.js';
import { toolConfigSchema } from './tool-config.js';

/** All that a workflow, an activity or a ticket needs to name a call. */
export interface CallRef {
  organizationId: string;
  callId: string;
}

export const callDirectionSchema = z.enum(['inbound', 'outbound']);
export type CallDirection = z.infer<typeof callDirectionSchema>;

export const processingStatusSchema = z.enum(['pending', 'done', 'failed']);

/** What a call runs with, copied as it starts so that later edits change no call's record. */
export const callSettingsSchema = z.object({
  organization_name: z.string(),
  time_zone: z.string(),
  languages: z.array(z.string()),
  vocabulary: z.array(z.string()),
  record: z.boolean(),
  /** What an outbound call is for. */
  objective: z.string().nullable().default(null),
  agent: z
    .object({
      name: z.string(),
      prompt: z.string(),
      realtime_config: realtimeConfigSchema,
      fallback_realtime_config: realtimeConfigSchema.nullable(),
      tool_config: toolConfigSchema,
      use_contact_context: z.boolean(),
      max_call_seconds: z.number(),
    })
    .nullable(),
});
export type CallSettings = z.infer<typeof callSettingsSchema>;
export type CallAgent = NonNullable<CallSettings['agent']>;

export const turnRoleSchema = z.enum(['caller', 'agent']);
export type TurnRole = z.infer<typeof turnRoleSchema>;

export interface Turn {
  position: number;
  role: TurnRole;
  text: string;
  cutOff: boolean;
  startedAt: Date;
}
