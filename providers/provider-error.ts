export interface ProviderFailure {
  provider: 'twilio' | 'openai' | 'gemini' | 'local';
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
  }
}
