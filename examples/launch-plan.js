// Adds a contact who has agreed to texts, and launches a plan that waits for your approval.
//   node examples/launch-plan.js +12025550142
import { createClient, unwrap } from 'ringback/client';

const { RINGBACK_URL: url = 'http://127.0.0.1:3000', RINGBACK_API_KEY: apiKey } = process.env;
const ringback = createClient({ url, apiKey });

const { id } = await unwrap(
  ringback.POST('/api/contacts', {
    body: { first_name: 'Sam', phones: [{ phone_number: process.argv[2] }] },
  }),
);
await unwrap(
  ringback.POST('/api/contacts/{id}/consents', {
    params: { path: { id } },
    body: { channel: 'sms', level: 'express', evidence: 'Ticked the box on the booking form' },
  }),
);
const plan = await unwrap(
  ringback.POST('/api/plans', {
    // With this key, sending the request again launches no second plan.
    params: { header: { 'Idempotency-Key': `missed-visit-${id}` } },
    body: { contact_id: id, instructions: 'Get the missed appointment rebooked.' },
  }),
);
console.log(`Plan ${plan.id} is ${plan.status}`);
