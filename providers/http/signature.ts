import { createHmac } from 'node:crypto';

const SECRET_PREFIX = 'whsec_';

export interface Signing {
  secret: string;
  /** The same for every attempt to deliver one message. */
  messageId: string;
}

export function formatSigningSecret(key: Buffer): string {
  return SECRET_PREFIX + key.toString('base64');
}

/** The three headers of the Standard Webhooks specification. */
export function signatureHeaders(
  { secret, messageId }: Signing,
  body: string,
  now: Date,
): Record<string, string> {
  const timestamp = String(Math.floor(now.getTime() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const mac = createHmac('sha256', key).update(`${messageId}.${timestamp}.${body}`);
  return {
    'webhook-id': messageId,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${mac.digest('base64')}`,
  };
}
