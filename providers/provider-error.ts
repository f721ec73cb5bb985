import { channel } from 'node:diagnostics_channel';

export const PROVIDERS = ['twilio', 'openai', 'gemini', 'local', 's3'] as const;

/** Hears of each failure, also of those that are handled on the spot, for the metrics. */
export const providerFailures = channel('ringback:provider-failure');

export interface ProviderFailure {
  provider: (typeof PROVIDERS)[number];
  /** Whether the same request may succeed later with no one's help. */
  retryable: boolean;
  /** The provider's own code, or the network's. */
  code?: string;
  status?: number;
  retryAfterMs?: number;
}

/**
 * The one error that adapters throw. It never wraps the SDK's error, which can hold the request's
 * credentials.
 */
export class ProviderError extends Error {
  override readonly name = 'ProviderError';

  constructor(
    message: string,
    readonly failure: ProviderFailure,
  ) {
    super(message);
    providerFailures.publish(failure);
  }
}
