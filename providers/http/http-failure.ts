export type HttpFailureCode =
  | 'bad_url'
  | 'refused_address'
  | 'unreachable'
  | 'timed_out'
  | 'canceled'
  | 'too_large'
  | 'bad_redirect'
  | 'broken_reply';

/** Why a request to a tenant's URL gave no reply. The message holds nothing of the URL or the body. */
export class HttpFailure extends Error {
  override readonly name = 'HttpFailure';

  constructor(
    readonly code: HttpFailureCode,
    message: string,
    /** Whether the server may have had the request, and acted on it. */
    readonly mayHaveArrived = false,
  ) {
    super(message);
  }
}
