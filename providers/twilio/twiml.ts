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
  recording?: { notice: string | null; callbackUrl: string };
}

export function streamTwiml({ url, ticket, endedUrl, recording }: StreamInstructions): string {
  const response = new VoiceResponse();
  if (recording) {
    const notice = recording.notice?.replace(NOT_ALLOWED_IN_XML, ' ').trim();
    if (notice) response.say(notice);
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
