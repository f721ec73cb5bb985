import { GEMINI_API_URL, type GeminiAccess } from '../providers/gemini/access.js';
import type { OpenAiAccess } from '../providers/openai/client.js';
import { TWILIO_API_URL, type TwilioAccount } from '../providers/twilio/account.js';
import { SANDBOX_GEMINI_KEY, SANDBOX_OPENAI_KEY, SANDBOX_TWILIO } from '../sandbox/credentials.js';
import type { Settings } from './settings.js';

const OPENAI_API_URL = 'https://api.openai.com/v1';

/** Null for a provider that has no key, when no sandbox may stand in. */
export interface RealtimeAccess {
  openai: OpenAiAccess | null;
  gemini: GeminiAccess | null;
}

export interface ProviderAccess {
  realtime: RealtimeAccess;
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
  // A script may answer only a caller who is simulated too.
  const standInUrl = settings.usesSandbox ? sandboxUrl : settings.givenSandboxUrl;
  const realtime: RealtimeAccess = {
    openai: settings.OPENAI_API_KEY
      ? { apiKey: settings.OPENAI_API_KEY, baseUrl: openaiUrl }
      : standInUrl
        ? { apiKey: SANDBOX_OPENAI_KEY, baseUrl: `${standInUrl}/v1` }
        : null,
    gemini: settings.GEMINI_API_KEY
      ? { apiKey: settings.GEMINI_API_KEY, baseUrl: settings.GEMINI_BASE_URL ?? GEMINI_API_URL }
      : standInUrl
        ? { apiKey: SANDBOX_GEMINI_KEY, baseUrl: standInUrl }
        : null,
  };
  // The check of the settings has made sure that nothing is sent there without a key.
  const openai = realtime.openai ?? { apiKey: 'none', baseUrl: openaiUrl };

  const textUrl = settings.TEXT_BASE_URL ?? (settings.TEXT_API_KEY ? openaiUrl : openai.baseUrl);
  // OpenAI's key goes to no other server. A local one takes any word.
  const textKey = settings.TEXT_API_KEY ?? (textUrl === openai.baseUrl ? openai.apiKey : 'none');
  return { twilio, realtime, openai, text: { baseUrl: textUrl, apiKey: textKey } };
}
