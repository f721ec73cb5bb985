import type { Request } from 'express';
import { z } from 'zod';
import { LONGEST_CALL_SECONDS } from '../call/live-call.js';
import type { OutboundCall } from '../call/outbound.js';
import type { RecordingOptions } from '../call/recorder.js';
import { isPhoneNumber } from '../identifiers.js';
import { TwilioError } from '../twilio-error.js';
import { target } from '../webhooks.js';
import { accountOf, flag, method, readParams, repeated, webhookUrl } from './request.js';

const seconds = (min: number, max: number): z.ZodType<number> =>
  z.coerce.number().int().min(min).max(max);
const phoneNumber = z.string().refine(isPhoneNumber, 'not a valid phone number');

const instructions = {
  Url: webhookUrl,
  Method: method,
  Twiml: z.string().max(4000, 'longer than 4000 characters').optional(),
  FallbackUrl: webhookUrl,
  FallbackMethod: method,
  StatusCallback: webhookUrl,
  StatusCallbackMethod: method,
  TimeLimit: seconds(1, LONGEST_CALL_SECONDS).optional(),
};
const CODES = {
  To: 21211,
  From: 21212,
  Url: 21205,
  FallbackUrl: 21205,
  StatusCallback: 21609,
  Twiml: 32018,
};

const createSchema = z.object({
  ...instructions,
  To: phoneNumber,
  From: phoneNumber,
  StatusCallbackEvent: repeated(z.enum(['initiated', 'ringing', 'answered', 'completed'])).default([
    'completed',
  ]),
  Timeout: seconds(1, 600).default(60),
  SendDigits: z.string().optional(),
  MachineDetection: z.enum(['Enable', 'DetectMessageEnd']).optional(),
  MachineDetectionTimeout: seconds(3, 59).default(30),
  AsyncAmd: flag,
  AsyncAmdStatusCallback: webhookUrl,
  AsyncAmdStatusCallbackMethod: method,
  Record: flag,
});

const updateSchema = z.object({
  ...instructions,
  Status: z.enum(['canceled', 'completed']).optional(),
});

const recordingSchema = z.object({
  RecordingChannels: z.enum(['mono', 'dual']).default('mono'),
  RecordingTrack: z.enum(['inbound', 'outbound', 'both']).default('both'),
  Trim: z.enum(['trim-silence', 'do-not-trim']).optional(),
  RecordingStatusCallback: webhookUrl,
  RecordingStatusCallbackMethod: method,
  RecordingStatusCallbackEvent: repeated(z.enum(['in-progress', 'completed', 'absent'])).default([
    'completed',
  ]),
});

export function readRecording(
  req: Request,
  source: 'OutboundAPI' | 'StartCallRecordingAPI',
): RecordingOptions {
  const given = readParams(req, recordingSchema);
  return {
    source,
    channels: given.RecordingChannels,
    track: given.RecordingTrack,
    trim: given.Trim ?? (source === 'OutboundAPI' ? 'trim-silence' : 'do-not-trim'),
    callback: target(given.RecordingStatusCallback, given.RecordingStatusCallbackMethod),
    events: given.RecordingStatusCallbackEvent,
  };
}

export function readCallOrder(req: Request): OutboundCall {
  const parties = readParams(req, z.object({ To: z.unknown(), From: z.unknown() }).partial());
  if (!parties.To) throw new TwilioError(21201, "No 'To' number is specified");
  if (!parties.From) throw new TwilioError(21213, "No 'From' number is specified");
  const given = readParams(req, createSchema, CODES);
  if (!given.Url && !given.Twiml) throw new TwilioError(21205, 'Url or Twiml is required');
  const mode = given.SendDigits ? undefined : given.MachineDetection;
  return {
    accountSid: accountOf(req),
    from: given.From,
    to: given.To,
    instructions: given.Url
      ? { kind: 'voice', url: given.Url, method: given.Method }
      : { twiml: given.Twiml ?? '' },
    fallback: target(given.FallbackUrl, given.FallbackMethod),
    statusCallback: target(given.StatusCallback, given.StatusCallbackMethod),
    statusEvents: given.StatusCallbackEvent,
    timeoutSeconds: given.Timeout,
    timeLimitSeconds: given.TimeLimit ?? LONGEST_CALL_SECONDS,
    detection: mode && {
      mode,
      timeoutSeconds: given.MachineDetectionTimeout,
      blocking: !given.AsyncAmd,
      callback: target(given.AsyncAmdStatusCallback, given.AsyncAmdStatusCallbackMethod),
    },
    recording: given.Record ? readRecording(req, 'OutboundAPI') : undefined,
  };
}

export function readCallUpdate(req: Request): z.output<typeof updateSchema> {
  const given = readParams(req, updateSchema, CODES);
  if (given.Url && given.Twiml) throw new TwilioError(20001, 'Give Url or Twiml, not both');
  if (given.StatusCallback && !given.Url) throw new TwilioError(21205, 'StatusCallback needs Url');
  return given;
}
