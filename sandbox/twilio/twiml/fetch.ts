import type { HttpReply } from '../http-exchange.js';
import { TwilioError } from '../twilio-error.js';
import { sendWebhook, warn, type Subject, type Target, type Webhook } from '../webhooks.js';
import type { World } from '../world.js';

export interface TwimlRequest<Content> {
  webhook: Webhook;
  fallback: Target | undefined;
  /** Sends a copy of the webhook at the same moment, and ignores the reply to it. */
  twice?: boolean;
  /** Once this fires, nobody is left to fall back for. */
  signal?: AbortSignal;
  parse: (reply: HttpReply) => Content;
}

/** Asks a URL for TwiML, then the fallback URL. Gives nothing when both fail. */
export async function fetchTwiml<Content>(
  world: World,
  subject: Subject,
  { webhook, fallback, twice, signal, parse }: TwimlRequest<Content>,
): Promise<{ url: string; content: Content } | undefined> {
  async function ask(request: Webhook): Promise<{ url: string; content: Content } | TwilioError> {
    const reply = await sendWebhook(world, subject, request);
    if (reply instanceof TwilioError) return reply;
    try {
      return { url: request.url, content: parse(reply) };
    } catch (error) {
      if (!(error instanceof TwilioError)) throw error;
      warn(subject, error);
      return error;
    }
  }

  const [first] = await Promise.all([ask(webhook), twice && sendWebhook(world, subject, webhook)]);
  if (!(first instanceof TwilioError)) return first;
  if (!fallback || signal?.aborted) return undefined;
  const fields = { ...webhook.fields, ErrorCode: String(first.code), ErrorUrl: webhook.url };
  const second = await ask({ ...fallback, kind: 'fallback', fields });
  return second instanceof TwilioError ? undefined : second;
}
