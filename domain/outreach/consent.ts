import { z } from 'zod';
import { proseSchema } from '../text.js';

export const consentLevelSchema = z.enum(['express', 'written', 'revoked']);

export const newConsentSchema = z.strictObject({
  channel: z.enum(['sms', 'voice']),
  level: consentLevelSchema,
  evidence: proseSchema(10_000).nullable().default(null).describe('How and when it was given'),
});
export type NewConsent = z.output<typeof newConsentSchema>;

export const consentSchema = z
  .object({
    id: z.uuid(),
    contact_id: z.uuid(),
    ...newConsentSchema.shape,
    created_at: z.iso.datetime(),
  })
  .meta({ id: 'Consent' });
export type ConsentResource = z.infer<typeof consentSchema>;
