import { ProviderError } from '../provider-error.js';
import type { TwilioAccount } from './account.js';
import { rethrowTwilioError } from './errors.js';

/** The recording as a WAV file, with a channel for each side where Twilio has them. */
export async function downloadRecording(
  { accountSid, authToken, baseUrl }: TwilioAccount,
  recordingSid: string,
  signal: AbortSignal,
): Promise<AsyncIterable<Uint8Array>> {
  // The address is ours to build: one taken from a webhook could lead the credentials anywhere.
  const url = `${baseUrl}/2010-04-01/Accounts/${accountSid}/Recordings/${recordingSid}.wav`;
  const authorization = `Basic ${Buffer.from(`${accountSid}:${authToken}`).toString('base64')}`;
  // `fetch` leaves the credentials out when a redirect leads to another origin.
  const get = (channels: number): Promise<Response> =>
    fetch(`${url}?RequestedChannels=${channels}`, { headers: { authorization }, signal }).catch(
      rethrowTwilioError,
    );

  let response = await get(2);
  if (response.status === 400) {
    await response.body?.cancel();
    response = await get(1);
  }
  if (response.ok) return chunksOf(response);

  await response.body?.cancel();
  const { status } = response;
  throw new ProviderError(`Twilio: the recording's download gave HTTP ${status}`, {
    provider: 'twilio',
    // The audio can lag behind the callback that announces it.
    retryable: status === 404 || status === 429 || status >= 500,
    status,
  });
}

/** It holds the response, as Node silently empties the unread body of one that has been collected. */
async function* chunksOf(response: Response): AsyncGenerator<Uint8Array> {
  let isEmpty = true;
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      isEmpty = false;
      yield chunk;
    }
  } catch (error) {
    rethrowTwilioError(error);
  }
  if (!isEmpty) return;
  const failure = { provider: 'twilio', retryable: true } as const;
  throw new ProviderError("Twilio: the recording's download was empty", failure);
}
