interface Verdict {
  code: string;
  retryable: boolean;
}

const RESUME_REFUSED: Verdict = { code: 'resume_refused', retryable: true };
const INVALID_DATA = 1007;
const POLICY_VIOLATION = 1008;

// prettier-ignore
const REASONS: [RegExp, Verdict][] = [
  [/API key/i, { code: 'invalid_api_key', retryable: false }],
  [/quota|credits|billing/i, { code: 'insufficient_quota', retryable: false }],
  [/session not found/i, RESUME_REFUSED],
  [/GoAway/i, { code: 'session_expired', retryable: true }],
  [/not found for API version|not supported for bidiGenerateContent/i, { code: 'model_not_found', retryable: false }],
  [/Invalid JSON payload|Unknown name|not supported for this model/i, { code: 'invalid_request', retryable: false }],
];

/** Gemini has no error message, and one close code stands for faults that pass and that do not. */
export function sortClose(
  closeCode: number,
  reason: string,
  stage: 'opening' | 'resuming' | 'open',
): Verdict {
  const known = REASONS.find(([pattern]) => pattern.test(reason));
  if (known) return known[1];
  const refused = closeCode === INVALID_DATA || closeCode === POLICY_VIOLATION;
  if (!refused || stage === 'open') return { code: 'server_error', retryable: true };
  return stage === 'resuming' ? RESUME_REFUSED : { code: 'invalid_request', retryable: false };
}
