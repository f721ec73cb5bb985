import twilio from 'twilio';

const { VoiceResponse, MessagingResponse } = twilio.twiml;

export const TICKET_PARAMETER = 'token';
const TRANSFER_RING_SECONDS = 25;
const LONGEST_VOICEMAIL_SECONDS = 180;

/** No escape exists for these, and word processors put some of them into pasted text. */
const NOT_ALLOWED_IN_XML = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export interface StreamInstructions {
  url: string;
  ticket: string;
  /** Where Twilio asks what to do once the stream has ended. */
  endedUrl: string;
  statusUrl: string;
  pauseSeconds?: number;
  /** Said before anything else. */
  opening?: string;
  recording?: { notice: string | null; callbackUrl: string };
}

export function streamTwiml(instructions: StreamInstructions): string {
  const { url, ticket, endedUrl, statusUrl, pauseSeconds, opening, recording } = instructions;
  const response = new VoiceResponse();
  if (pauseSeconds) response.pause({ length: pauseSeconds });
  for (const text of [opening, recording?.notice]) {
    const words = text?.replace(NOT_ALLOWED_IN_XML, ' ').trim();
    if (words) response.say(words);
  }
  if (recording) {
    response.start().recording({
      channels: 'dual',
      // Trimming would shift the audio against the call's own times.
      trim: 'do-not-trim',
      recordingStatusCallback: recording.callbackUrl,
      recordingStatusCallbackEvent: ['completed', 'absent'],
    });
  }
  response
    .connect({ action: endedUrl })
    .stream({ url, statusCallback: statusUrl })
    .parameter({ name: TICKET_PARAMETER, value: ticket });
  return response.toString();
}

export function transferTwiml(transfer: {
  number: string;
  callerId?: string;
  endedUrl: string;
}): string {
  const { number, callerId, endedUrl } = transfer;
  const response = new VoiceResponse();
  response.dial(
    { action: endedUrl, timeout: TRANSFER_RING_SECONDS, ...(callerId && { callerId }) },
    number,
  );
  return response.toString();
}

export function voicemailTwiml(voicemail: {
  invitation: string;
  endedUrl: string;
  recordingUrl?: string;
}): string {
  const { invitation, endedUrl, recordingUrl } = voicemail;
  const response = new VoiceResponse();
  response.say(invitation);
  response.record({
    action: endedUrl,
    maxLength: LONGEST_VOICEMAIL_SECONDS,
    ...(recordingUrl && {
      recordingStatusCallback: recordingUrl,
      recordingStatusCallbackEvent: ['completed', 'absent'],
    }),
  });
  return response.toString();
}

export function redirectTwiml(url: string): string {
  const response = new VoiceResponse();
  response.redirect(url);
  return response.toString();
}

export function hangUpTwiml(lastWords?: string): string {
  const response = new VoiceResponse();
  if (lastWords) response.say(lastWords);
  response.hangup();
  return response.toString();
}

export function noReplyTwiml(): string {
  return new MessagingResponse().toString();
}
