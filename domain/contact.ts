import { z } from 'zod';
import { typedPhoneNumberSchema } from './phone-number.js';
import { clearable, nameSchema, timeZoneSchema } from './text.js';

/** Each reply about a contact lists them all. */
export const MAX_PHONES_PER_CONTACT = 50;

const phoneFields = {
  phone_number: typedPhoneNumberSchema,
  label: clearable(nameSchema),
  is_preferred: z.boolean(),
};

export const newPhoneSchema = z
  .strictObject(phoneFields)
  .partial({ label: true, is_preferred: true });
export type NewPhone = z.output<typeof newPhoneSchema>;

export const phoneChangesSchema = z.strictObject(phoneFields).partial();
export type PhoneChanges = z.output<typeof phoneChangesSchema>;

export const phoneSchema = z
  .object({
    id: z.uuid(),
    contact_id: z.uuid(),
    ...phoneFields,
    phone_number: z.e164(),
    created_at: z.iso.datetime(),
  })
  .meta({ id: 'ContactPhone' });
export type PhoneResource = z.output<typeof phoneSchema>;

// Composed, so that an accented name is the same text from every keyboard.
const personNameSchema = clearable(nameSchema.normalize());

const fields = {
  first_name: personNameSchema,
  last_name: personNameSchema,
  email: clearable(z.email({ pattern: z.regexes.unicodeEmail }).max(254)),
  time_zone: clearable(timeZoneSchema),
};

export const contactChangesSchema = z.strictObject(fields).partial();
export type ContactChanges = z.output<typeof contactChangesSchema>;

export const newContactSchema = contactChangesSchema.extend({
  phones: z
    .array(newPhoneSchema)
    .max(MAX_PHONES_PER_CONTACT)
    .refine(
      (phones) => phones.filter((phone) => phone.is_preferred).length <= 1,
      'Only one phone can be preferred',
    )
    .optional(),
});
export type NewContact = z.output<typeof newContactSchema>;

export const contactSchema = z
  .object({
    id: z.uuid(),
    ...fields,
    phones: z.array(phoneSchema),
    created_at: z.iso.datetime(),
    updated_at: z.iso.datetime(),
  })
  .meta({ id: 'Contact' });
export type ContactResource = z.output<typeof contactSchema>;
