import type { Twilio } from 'twilio';
import type { MessageInstance } from 'twilio/lib/rest/api/v2010/account/message.js';
import type { Accepted, Carrier, SendResult } from '../carrier.js';
import { rethrowTwilioError, twilioError } from './errors.js';
import { messageStatusOf } from './message-status.js';

const NEWEST_TO_SEARCH = 100;
const RING_SECONDS = 30;
const NEVER_CONNECTED = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];

type Request<Method extends keyof Carrier> = Parameters<Carrier[Method]>[0];

export class TwilioCarrier implements Carrier {
  constructor(private readonly sdk: Twilio) {}

  sendText({ from, to, body, statusUrl }: Request<'sendText'>): Promise<SendResult> {
    return this.sdk.messages
      .create({ from, to, body, statusCallback: statusUrl })
      .then((message) => accepted(readMessage(message)), readFailure);
  }

  placeCall({ from, to, answerUrl, statusUrl }: Request<'placeCall'>): Promise<SendResult> {
    return this.sdk.calls
      .create({
        from,
        to,
        url: answerUrl,
        fallbackUrl: answerUrl,
        timeout: RING_SECONDS,
        // The kind that runs beside the call is not known to work with a two-way stream.
        machineDetection: 'Enable',
        statusCallback: statusUrl,
        statusCallbackEvent: ['initiated', 'answered', 'completed'],
      })
      .then(({ sid }) => accepted({ sid }), readFailure);
  }

  // Twilio's date filters miss what has not gone out yet, so dates are compared here.
  async findTexts({ from, to, body, since }: Request<'findTexts'>): Promise<Accepted[]> {
    const messages = await this.sdk.messages
      .list({ from, to, limit: NEWEST_TO_SEARCH })
      .catch(rethrowTwilioError);
    // Twilio trims a body, and a trial account's has a notice put before it.
    const same = messages.filter((message) => message.body.trim().endsWith(body.trim()));
    return madeSince(same, since).map(readMessage);
  }

  async findCalls({ from, to, since }: Request<'findCalls'>): Promise<Accepted[]> {
    const calls = await this.sdk.calls
      .list({ from, to, limit: NEWEST_TO_SEARCH })
      .catch(rethrowTwilioError);
    const placed = calls.filter(({ direction }) => direction === 'outbound-api');
    return madeSince(placed, since).map(({ sid }) => ({ sid }));
  }
}

function madeSince<T extends { dateCreated: Date }>(items: T[], since: Date): T[] {
  return items
    .filter(({ dateCreated }) => dateCreated >= since)
    .sort((a, b) => Number(a.dateCreated) - Number(b.dateCreated));
}

function readMessage({ sid, status, numSegments, errorCode }: MessageInstance): Accepted {
  return { sid, status: messageStatusOf(status), segments: Number(numSegments) || null, errorCode };
}

function accepted(what: Accepted): SendResult {
  return what.sid ? { kind: 'accepted', ...what } : { kind: 'no_reply' };
}

function readFailure(error: unknown): SendResult {
  const { message, failure } = twilioError(error);
  const { status, code = '' } = failure;
  if (status === 429 || code === '21611' || NEVER_CONNECTED.includes(code)) {
    return { kind: 'not_taken', message };
  }
  if (status === undefined || status === 408 || status >= 500) return { kind: 'no_reply' };
  return { kind: 'refused', message, errorCode: Number(code) || null };
}
