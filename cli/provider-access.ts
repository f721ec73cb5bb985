import type { OpenAiAccess } from '../providers/openai/client.js';
import { TWILIO_API_URL, type TwilioAccount } from '../providers/twilio/account.js';
import { SANDBOX_OPENAI_KEY, SANDBOX_TWILIO } from '../sandbox/credentials.js';
import type { Settings } from './settings.js';

const OPENAI_API_URL = 'https://api.openai.com/v1';

export interface ProviderAccess {
  twilio: TwilioAccount;
  openai: OpenAiAccess;
  text: OpenAiAccess;
}

/** Where each provider is, and how to get in: as the settings say, else the sandbox. */
export function providerAccess(settings: Settings, sandboxUrl: string | null): ProviderAccess {
  const { TWILIO_ACCOUNT_SID: accountSid, TWILIO_AUTH_TOKEN: authToken } = settings;
  const twilio =
    accountSid && authToken
      ? { accountSid, authToken, baseUrl: settings.TWILIO_BASE_URL ?? TWILIO_API_URL }
      : { ...SANDBOX_TWILIO, baseUrl: `${sandboxUrl}` };

  const openaiUrl = settings.OPENAI_BASE_URL ?? OPENAI_API_URL;
  const openai = settings.OPENAI_API_KEY
    ? { apiKey: settings.OPENAI_API_KEY, baseUrl: openaiUrl }
    : { apiKey: SANDBOX_OPENAI_KEY, baseUrl: `${sandboxUrl}/v1` };

  const textUrl = settings.TEXT_BASE_URL ?? (settings.TEXT_API_KEY ? openaiUrl : openai.baseUrl);
  // OpenAI's key goes to no other server. A local one takes any word.
  const textKey = settings.TEXT_API_KEY ?? (textUrl === openai.baseUrl ? openai.apiKey : 'none');
  return { twilio, openai, text: { baseUrl: textUrl, apiKey: textKey } };
}
