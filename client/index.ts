import createFetchClient, { type Client, type Middleware } from 'openapi-fetch';
import type { components, paths } from './api-types.js';

export type { components, paths } from './api-types.js';
export { verifyWebhook, WebhookVerificationError, type WebhookEvent } from './webhooks.js';

/** The API's named shapes, such as `Schemas['Call']`. */
export type Schemas = components['schemas'];
export type RingbackClient = Client<paths>;

export interface ClientOptions {
  /** Such as `https://calls.example.com`. */
  url: string;
  apiKey: string;
}

interface Reply<Data> {
  data?: Data;
  error?: Schemas['Error'] | string;
  response: Response;
}

/** The API's refusal. */
export class RingbackError extends Error {
  override readonly name: string = 'RingbackError';
  readonly status: number;
  /** Such as `not_found`. It is `http_error` where a proxy has answered in Ringback's place. */
  readonly code: string;
  readonly issues: { path: string; message: string }[];

  constructor(status: number, error: Schemas['Error'] | string | undefined) {
    const said = typeof error === 'object' ? error : undefined;
    super(said?.message ?? `The server answered HTTP ${status}`);
    this.status = status;
    this.code = said?.error ?? 'http_error';
    this.issues = said?.details?.issues ?? [];
  }
}

/** Has `GET`, `POST`, `PUT` and `DELETE`, typed by path. Each gives `{ data, error, response }`. */
export function createClient({ url, apiKey }: ClientOptions): RingbackClient {
  const client = createFetchClient<paths>({
    baseUrl: url,
    headers: { Authorization: `Bearer ${apiKey}` },
  });
  client.use(keepToOneSegment);
  return client;
}

/** An empty id, or dots, would otherwise name another route. */
const keepToOneSegment: Middleware = {
  onRequest({ params, schemaPath }) {
    for (const [, name = ''] of schemaPath.matchAll(/\{(\w+)\}/g)) {
      const value = params.path?.[name] ?? '';
      if (typeof value === 'string' && /^\.{0,2}$/.test(value)) {
        throw new TypeError(`${schemaPath} needs a value for ${name}`);
      }
    }
  },
};

/** A request's data, or a thrown `RingbackError`. */
export async function unwrap<Data>(request: Promise<Reply<Data>>): Promise<Data> {
  const { data, error, response } = await request;
  if (!response.ok) throw new RingbackError(response.status, error);
  return data as Data;
}

/** Every item of a list. `page` passes the cursor on as the query's `cursor`. */
export async function* paginate<Item>(
  page: (cursor: string | undefined) => Promise<Reply<Item[]>>,
): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const request = page(cursor);
    yield* await unwrap(request);
    const next = /<([^>]+)>; rel="next"/.exec((await request).response.headers.get('link') ?? '');
    cursor = (next?.[1] && new URL(next[1]).searchParams.get('cursor')) || undefined;
  } while (cursor);
}
