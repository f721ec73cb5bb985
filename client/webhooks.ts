import { Webhook } from 'standardwebhooks';
import type { components } from './api-types.js';

export { WebhookVerificationError } from 'standardwebhooks';

/** `id` is the same in every try of one delivery, so keep it to skip repeats. */
export type WebhookEvent = components['schemas']['WebhookEvent'] & { id: string };

type NodeHeaders = Record<string, string | string[] | undefined>;

/**
 * Throws a `WebhookVerificationError` unless `body`, as it arrived, was signed with `secret` in the
 * last five minutes.
 */
export function verifyWebhook(
  secret: string,
  body: string | Uint8Array,
  headers: Headers | NodeHeaders,
): WebhookEvent {
  if (typeof body !== 'string' && !(body instanceof Uint8Array)) {
    throw new TypeError('verifyWebhook needs the raw body: read it before any JSON parser does');
  }
  const entries = headers instanceof Headers ? [...headers] : Object.entries(headers);
  const named = Object.fromEntries(
    entries.map(([name, value]) => [name.toLowerCase(), String(value ?? '')]),
  );
  const text = typeof body === 'string' ? body : new TextDecoder().decode(body);
  const event = new Webhook(secret).verify(text, named) as components['schemas']['WebhookEvent'];
  return { ...event, id: named['webhook-id'] ?? '' };
}
