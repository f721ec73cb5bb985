import { z } from 'zod';
import { isLoopback } from '../../loopback.js';
import type { StreamNoun } from '../twiml/verbs.js';

export interface Problem {
  code: number;
  message: string;
}

const PARAMETER_LIMIT_CHARACTERS = 500;

/** Why Twilio, or the sandbox, would not open this stream. */
export function refuseStream({ url, track, parameters }: StreamNoun): Problem | undefined {
  if (!URL.canParse(url)) return { code: 31923, message: 'The stream URL is malformed' };
  const { protocol, hostname, search, hash } = new URL(url);
  if (protocol !== 'wss:' && !(protocol === 'ws:' && isLoopback(hostname))) {
    return { code: 31922, message: 'The stream URL must begin with wss://' };
  }
  if (search || hash) return { code: 31923, message: 'A stream URL takes no query or fragment' };
  if (track !== 'inbound_track') {
    return { code: 31941, message: 'A stream inside <Connect> takes only inbound_track' };
  }
  for (const [name, value] of Object.entries(parameters)) {
    if (name.length + value.length >= PARAMETER_LIMIT_CHARACTERS) {
      return { code: 31900, message: `Parameter ${name} must stay under 500 characters` };
    }
  }
  if (isLoopback(hostname)) return undefined;
  const message = `${hostname} is unreachable: the sandbox calls loopback addresses only`;
  return { code: 31904, message };
}

export function socketProblem(error: NodeJS.ErrnoException, wasOpen: boolean): Problem {
  const message = error.message || String(error.code);
  if (wasOpen) return { code: error.code?.startsWith('WS_ERR') ? 31924 : 31903, message };
  if (error.code === 'ECONNREFUSED') return { code: 31902, message };
  if (/timed out/.test(message)) return { code: 31901, message };
  return { code: /SSL|TLS|CERT|EPROTO/.test(error.code ?? '') ? 31910 : 31920, message };
}

const streamSid = z.string();
const serverFrameSchema = z.discriminatedUnion('event', [
  z.strictObject({
    event: z.literal('media'),
    streamSid,
    media: z.strictObject({ payload: z.string().regex(/^[A-Za-z0-9+/]*={0,2}$/) }),
  }),
  z.strictObject({
    event: z.literal('mark'),
    streamSid,
    mark: z.strictObject({ name: z.string() }),
  }),
  z.strictObject({ event: z.literal('clear'), streamSid }),
]);

export function readServerFrame(
  text: string,
  sid: string,
): z.output<typeof serverFrameSchema> | Problem {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return { code: 31951, message: 'A frame is not JSON' };
  }
  const frame = serverFrameSchema.safeParse(json);
  if (!frame.success) return { code: 31951, message: z.prettifyError(frame.error) };
  if (frame.data.streamSid !== sid) return { code: 31951, message: 'Wrong streamSid in a frame' };
  return frame.data;
}
