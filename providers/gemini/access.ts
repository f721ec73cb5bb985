import { ProviderError } from '../provider-error.js';

export const GEMINI_API_URL = 'https://generativelanguage.googleapis.com';

const LIVE_PATH = '/ws/google.ai.generativelanguage.v1beta.GenerativeService.BidiGenerateContent';
const CHECK_WITHIN_MS = 10_000;

export interface GeminiAccess {
  apiKey: string;
  /** With no API version. */
  baseUrl: string;
}

/** It holds the key, so it must reach no log. */
export function liveUrl({ baseUrl, apiKey }: GeminiAccess): string {
  return `${baseUrl.replace(/^http/, 'ws')}${LIVE_PATH}?key=${encodeURIComponent(apiKey)}`;
}

/** Rejects unless the server takes the key. */
export async function checkGeminiKey({ baseUrl, apiKey }: GeminiAccess): Promise<void> {
  const { ok, status, body } = await fetch(`${baseUrl}/v1beta/models?pageSize=1`, {
    headers: { 'x-goog-api-key': apiKey },
    redirect: 'error',
    signal: AbortSignal.timeout(CHECK_WITHIN_MS),
  }).catch(() => {
    throw new ProviderError('Gemini cannot be reached', { provider: 'gemini', retryable: true });
  });
  await body?.cancel();
  if (ok) return;
  const failure = { provider: 'gemini', retryable: status >= 500, status } as const;
  throw new ProviderError(`Gemini answered HTTP ${status}`, failure);
}
