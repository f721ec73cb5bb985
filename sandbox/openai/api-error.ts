import type { z } from 'zod';
import { SANDBOX_OPENAI_KEY } from '../credentials.js';

export interface ErrorBody {
  message: string;
  type: string;
  param: string | null;
  code: string | null;
}

/** A refusal in OpenAI's shape, for an HTTP reply or a Realtime `error` event. */
export class ApiError extends Error {
  readonly body: ErrorBody;

  constructor(
    body: Partial<ErrorBody> & { message: string },
    readonly status = 400,
    readonly headers: Record<string, string> = {},
  ) {
    super(body.message);
    const { message, type = 'invalid_request_error', param = null, code = null } = body;
    this.body = { message, type, param, code };
  }
}

export function invalid(code: string | null, message: string, param?: string): ApiError {
  return new ApiError({ code, message, param });
}

export function outOfQuota(): ApiError {
  const message = 'You exceeded your current quota, please check your plan and billing details.';
  return new ApiError({ type: 'insufficient_quota', code: 'insufficient_quota', message }, 429);
}

export function errorForStatus(status: number, headers: Record<string, string> = {}): ApiError {
  const message = `The sandbox was told to answer with status ${status}.`;
  const code = { 401: 'invalid_api_key', 429: 'rate_limit_exceeded', 503: 'server_is_overloaded' }[
    status
  ];
  const type = status >= 500 ? 'server_error' : status === 429 ? 'requests' : undefined;
  return new ApiError({ message, type, code }, status, headers);
}

export function requireKey(authorization: string | undefined): void {
  if (authorization === `Bearer ${SANDBOX_OPENAI_KEY}`) return;
  if (!authorization)
    throw new ApiError({ message: 'Missing bearer authentication in header' }, 401);
  throw new ApiError({ code: 'invalid_api_key', message: 'Incorrect API key provided.' }, 401);
}

/** Parses what a client sent, or throws the error that OpenAI gives for its first fault. */
export function parseRequest<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw explain(result.error.issues, [], input);
}

function explain(issues: z.core.$ZodIssue[], within: PropertyKey[], input: unknown): ApiError {
  const [issue] = issues;
  if (!issue) return invalid('invalid_value', 'Invalid request.');
  const path = [...within, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const param = paramName([...path, issue.keys[0] ?? '']);
    return invalid('unknown_parameter', `Unknown parameter: '${param}'.`, param);
  }
  const param = paramName(path);
  const value = path.reduce((at, key) => (at as Record<PropertyKey, unknown> | null)?.[key], input);
  if (value === undefined) {
    return invalid('missing_required_parameter', `Missing required parameter: '${param}'.`, param);
  }
  if (issue.code === 'invalid_union') {
    const entered = issue.errors.find(
      ([first]) => first?.path.length || first?.code === 'unrecognized_keys',
    );
    if (entered) return explain(entered, path, input);
  }
  if (issue.code === 'invalid_type') {
    return invalid(
      'invalid_type',
      `Invalid type for '${param}': expected ${issue.expected}.`,
      param,
    );
  }
  return invalid('invalid_value', `Invalid value for '${param}': ${issue.message}`, param);
}

function paramName(path: PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '');
}
