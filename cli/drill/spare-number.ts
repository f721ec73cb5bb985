import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { messageOf } from '../../domain/errors.js';
import { numberWebhooks } from '../../domain/twilio-urls.js';
import { CARRIER_TIMEOUT_MS } from '../../providers/carrier.js';
import type { TwilioAccount } from '../../providers/twilio/account.js';
import { report } from '../terminal.js';
import { UserError } from '../user-error.js';

const RESTORE_AFTER_MS = [0, 500, 2000, 5000];

const text = z
  .string()
  .nullish()
  .transform((value) => value ?? '');
const numberSchema = z.object({
  sid: z.string(),
  phone_number: z.string(),
  voice_url: text,
  voice_method: text,
  voice_fallback_url: text,
  voice_fallback_method: text,
  status_callback: text,
  status_callback_method: text,
  sms_url: text,
  trunk_sid: text,
  voice_application_sid: text,
});
type HeldNumber = z.output<typeof numberSchema>;
const pageSchema = z.object({
  incoming_phone_numbers: z.array(numberSchema),
  next_page_uri: text,
});

/** A number whose calls the drill borrows. Its texts go where they always did. */
export class SpareNumber {
  private constructor(
    private readonly account: TwilioAccount,
    private readonly held: HeldNumber,
    private readonly publicUrl: string,
  ) {}

  /** Changes nothing. Refuses a number that the drill cannot use, or an address that others depend on. */
  static async find(
    account: TwilioAccount,
    number: string,
    publicUrl: string,
  ): Promise<SpareNumber> {
    const all = await listNumbers(account);
    const held = all.find(({ phone_number }) => phone_number === number);
    if (!held) throw new UserError(`The Twilio account does not hold ${number}`);
    const taker = held.trunk_sid || held.voice_application_sid;
    if (taker) {
      throw new UserError(`Twilio sends the calls of ${number} to ${taker}. Name another number.`);
    }
    const comesHere = ({ voice_url, voice_fallback_url, sms_url }: HeldNumber): boolean =>
      [voice_url, voice_fallback_url, sms_url].some((url) => url.startsWith(`${publicUrl}/`));
    const dependant = all.find((other) => other !== held && comesHere(other));
    if (dependant) {
      throw new UserError(
        `${dependant.phone_number} also points at ${publicUrl}, so its callers would reach the drill. Give the drill a PUBLIC_URL of its own.`,
      );
    }
    return new SpareNumber(account, held, publicUrl);
  }

  /** All that the drill changes, as it was, under Twilio's names. */
  private get earlier(): Record<string, string> {
    const { held } = this;
    return {
      VoiceUrl: held.voice_url,
      VoiceMethod: held.voice_method || 'POST',
      VoiceFallbackUrl: held.voice_fallback_url,
      VoiceFallbackMethod: held.voice_fallback_method || 'POST',
      StatusCallback: held.status_callback,
      StatusCallbackMethod: held.status_callback_method || 'POST',
    };
  }

  describeEarlier(): string {
    return Object.entries(this.earlier)
      .map(([name, value]) => `  ${name.padEnd(21)} ${value || '(none)'}`)
      .join('\n');
  }

  pointHere(): Promise<void> {
    const { voiceUrl, voiceFallbackUrl, statusCallback } = numberWebhooks(this.publicUrl);
    return this.update({
      VoiceUrl: voiceUrl,
      VoiceMethod: 'POST',
      VoiceFallbackUrl: voiceFallbackUrl,
      VoiceFallbackMethod: 'POST',
      StatusCallback: statusCallback,
      StatusCallbackMethod: 'POST',
    });
  }

  async restore(): Promise<void> {
    const number = this.held.phone_number;
    let cause = '';
    for (const waitMs of RESTORE_AFTER_MS) {
      await sleep(waitMs);
      try {
        await this.update(this.earlier);
        return report(`${number} has its earlier settings back`);
      } catch (error) {
        cause = messageOf(error);
      }
    }
    throw new UserError(
      `${number} could not be restored. ${cause}\nSet these in Twilio's console:\n${this.describeEarlier()}`,
    );
  }

  private async update(fields: Record<string, string>): Promise<void> {
    const path = `${numbersPath(this.account)}/${this.held.sid}.json`;
    await askTwilio(this.account, path, new URLSearchParams(fields));
  }
}

function numbersPath({ accountSid }: TwilioAccount): string {
  return `/2010-04-01/Accounts/${accountSid}/IncomingPhoneNumbers`;
}

async function listNumbers(account: TwilioAccount): Promise<HeldNumber[]> {
  const numbers: HeldNumber[] = [];
  for (let path = `${numbersPath(account)}.json?PageSize=1000`; path;) {
    const page = pageSchema.parse(await askTwilio(account, path));
    numbers.push(...page.incoming_phone_numbers);
    path = page.next_page_uri;
  }
  return numbers;
}

async function askTwilio(
  { accountSid, authToken, baseUrl }: TwilioAccount,
  path: string,
  body?: URLSearchParams,
): Promise<unknown> {
  const response = await fetch(baseUrl + path, {
    method: body ? 'POST' : 'GET',
    headers: { authorization: `Basic ${btoa(`${accountSid}:${authToken}`)}` },
    body,
    signal: AbortSignal.timeout(CARRIER_TIMEOUT_MS),
  }).catch(() => {
    throw new UserError(`Twilio does not answer at ${baseUrl}`);
  });
  const reply: unknown = await response.json().catch(() => null);
  if (response.ok) return reply;
  const said = z.object({ message: z.string() }).safeParse(reply).data?.message;
  throw new UserError(`Twilio answered HTTP ${response.status}${said ? `: ${said}` : ''}`);
}
