import type { FieldIssue } from '../../domain/errors.js';

export type Params = Record<string, string | number | boolean | null | undefined>;

/** A request that failed, in the server's words. `status` is 0 when nothing came back. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly status: number,
    message: string,
    readonly issues: FieldIssue[] = [],
  ) {
    super(message);
  }
}

export function unreachable(): ApiError {
  return new ApiError(0, 'The server cannot be reached. Check your connection and try again.');
}

/** A proxy in front of the server may answer with anything, so the body need not be JSON. */
export function refusal(status: number, body: string): ApiError {
  try {
    const reply = JSON.parse(body) as { message?: unknown; details?: { issues?: FieldIssue[] } };
    if (typeof reply.message === 'string') {
      return new ApiError(status, reply.message, reply.details?.issues);
    }
  } catch {
    // Described below.
  }
  return new ApiError(status, 'The server did not give a usable answer. Try again shortly.');
}

export function withParams(path: string, params: Params = {}): string {
  const given = Object.entries(params).filter(([, value]) => value != null && value !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length > 0 ? `${path}?${search}` : path;
}

async function exchange<T>(path: string, init: RequestInit): Promise<[T, Headers]> {
  let response: Response;
  let text: string;
  try {
    response = await fetch(path, init);
    text = await response.text();
  } catch {
    throw unreachable();
  }
  if (!response.ok) throw refusal(response.status, text);
  const isJson = response.headers.get('content-type')?.includes('json');
  return [(isJson ? JSON.parse(text) : text) as T, response.headers];
}

async function send<T>(method: string, path: string, body?: unknown, key?: string): Promise<T> {
  const headers = new Headers();
  if (body !== undefined) headers.set('content-type', 'application/json');
  if (key) headers.set('idempotency-key', key);
  const [reply] = await exchange<T>(path, { method, headers, body: JSON.stringify(body) });
  return reply;
}

export interface ListPage<T> {
  items: T[];
  cursor: string | null;
}

export const api = {
  get: <T>(path: string, params?: Params): Promise<T> => send('GET', withParams(path, params)),
  post: <T>(path: string, body?: unknown, idempotencyKey?: string): Promise<T> =>
    send('POST', path, body, idempotencyKey),
  put: <T>(path: string, body?: unknown): Promise<T> => send('PUT', path, body),
  delete: <T>(path: string): Promise<T> => send('DELETE', path),

  async page<T>(path: string, params: Params): Promise<ListPage<T>> {
    const [items, headers] = await exchange<T[]>(withParams(path, params), {});
    // Only the cursor is taken: the link is under PUBLIC_URL, which may not be this page's origin.
    const next = /<([^>]+)>; rel="next"/.exec(headers.get('link') ?? '')?.[1];
    return { items, cursor: next ? new URL(next).searchParams.get('cursor') : null };
  },
};
