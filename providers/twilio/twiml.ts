import twilio from 'twilio';

const { VoiceResponse, MessagingResponse } = twilio.twiml;

export const TICKET_PARAMETER = 'token';

/** No escape exists for these, and word processors put some of them into pasted text. */
const NOT_ALLOWED_IN_XML = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export interface StreamInstructions {
  url: string;
  ticket: string;
  /** Where Twilio asks what to do once the stream has ended. */
  endedUrl: string;
  /** Said before anything else. */
  opening?: string;
  recording?: { notice: string | null; callbackUrl: string };
}

export function streamTwiml(instructions: StreamInstructions): string {
  const { url, ticket, endedUrl, opening, recording } = instructions;
  const response = new VoiceResponse();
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
    .stream({ url })
    .parameter({ name: TICKET_PARAMETER, value: ticket });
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
