import { z } from 'zod';
import { ProviderError } from '../provider-error.js';

const causeSchema = z
  .object({
    name: z.string().optional(),
    code: z.string().optional(),
    $metadata: z.object({ httpStatusCode: z.number().optional() }).optional(),
  })
  .catch({});

const KEYS = 'Check S3_ACCESS_KEY_ID and S3_SECRET_ACCESS_KEY';
const ADVICE = new Map([
  ['NoSuchBucket', 'Create the bucket, or correct S3_BUCKET'],
  ['InvalidAccessKeyId', KEYS],
  ['SignatureDoesNotMatch', KEYS],
  ['CredentialsProviderError', KEYS],
  ['AccessDenied', `${KEYS}, and that they may read, write, list and delete`],
  ['PermanentRedirect', 'Check S3_REGION'],
  ['AuthorizationHeaderMalformed', 'Check S3_REGION'],
  ['ECONNREFUSED', 'Check S3_ENDPOINT'],
  ['ENOTFOUND', 'Check S3_ENDPOINT and S3_REGION'],
]);
/** S3 gives these a 400, though the same request may well succeed. */
const PASSING = ['RequestTimeout', 'ExpiredToken', 'IncompleteBody', 'XAmzContentSHA256Mismatch'];

/** The server's own words are left out: they can quote a key, and a key can hold a title. */
export function bucketError(
  action: 'read' | 'write' | 'list' | 'delete',
  cause: unknown,
): ProviderError {
  if (cause instanceof ProviderError) return cause;
  const { name, code = name ?? 'unknown', $metadata } = causeSchema.parse(cause);
  const status = $metadata?.httpStatusCode;
  const retryable =
    status === undefined || status >= 500 || [408, 429].includes(status) || PASSING.includes(code);
  const what = `S3 storage failed to ${action}: ${code}${status ? ` (HTTP ${status})` : ''}`;
  const advice = ADVICE.get(code);
  const message = advice ? `${what}. ${advice}.` : what;
  return new ProviderError(message, { provider: 's3', retryable, code, status });
}
