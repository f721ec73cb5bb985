import { callDisclosure } from '../../domain/guards/disclosure.js';
import { callCallbackUrl, streamUrl } from '../../domain/twilio-urls.js';
import { hangUpTwiml, streamTwiml } from '../../providers/twilio/twiml.js';
import type { Dependencies } from '../dependencies.js';
import { refOf, settingsOf, type CallRow } from './call-row.js';
import { issueTicket } from './stream-ticket.js';

const NO_AGENT = 'Sorry, this number has no agent to take your call. Goodbye.';
const APOLOGY = 'Sorry, we are having technical trouble. Please call again in a few minutes.';

/** The TwiML that answers a call. */
export function answerInstructions(
  { secrets, publicUrl }: Pick<Dependencies, 'secrets' | 'publicUrl'>,
  call: CallRow,
  recordingNotice: string | null,
): string {
  const settings = settingsOf(call);
  if (!settings.agent) return hangUpTwiml(NO_AGENT);
  if (call.endedAt) return hangUpTwiml();
  // A repeat of the webhook, or Twilio's fallback, must not take over a live call or reopen one.
  if (call.streamNumber > 0 || call.endReason) return afterStreamInstructions(call);
  const ref = refOf(call);
  return streamTwiml({
    url: streamUrl(publicUrl, call.organizationId),
    ticket: issueTicket(secrets, { ...ref, streamNumber: call.streamNumber + 1 }, Date.now()),
    endedUrl: callCallbackUrl(publicUrl, ref, 'stream-ended'),
    // Said by Twilio, because a model can be asked to disclose itself but not made to.
    opening: call.direction === 'outbound' ? callDisclosure(settings.organization_name) : undefined,
    recording: settings.record
      ? { notice: recordingNotice, callbackUrl: callCallbackUrl(publicUrl, ref, 'recording') }
      : undefined,
  });
}

/** The TwiML for a call whose stream has ended. */
export function afterStreamInstructions(call: CallRow): string {
  const endedOnPurpose = ['silence', 'time_limit', 'machine'].includes(call.endReason ?? '');
  return hangUpTwiml(endedOnPurpose ? undefined : APOLOGY);
}
