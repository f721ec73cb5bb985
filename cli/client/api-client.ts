import { z } from 'zod';
import { UserError } from '../user-error.js';
import type { ServerAddress } from './local-server.js';

const REQUEST_TIMEOUT_MS = 60_000;
const errorSchema = z.object({ message: z.string() });

/** The server did not answer, or said that it cannot just now. */
export class ServerAway extends UserError {}

export class ApiClient {
  constructor(private readonly server: ServerAddress) {}

  async get<T>(path: string, schema: z.ZodType<T>): Promise<T> {
    return schema.parse(await (await this.request('GET', path)).json());
  }

  /** Every page of a list, or its first `most` items. */
  async list<T>(path: string, item: z.ZodType<T>, most = Infinity): Promise<T[]> {
    const items: T[] = [];
    for (let next: string | undefined = path; next && items.length < most;) {
      const response = await this.request('GET', next);
      items.push(...z.array(item).parse(await response.json()));
      // The link is under PUBLIC_URL, which may not be how this machine reaches the server.
      const query = /<[^>?]*(\?[^>]*)>; rel="next"/.exec(response.headers.get('link') ?? '')?.[1];
      next = query && path.split('?')[0] + query;
    }
    return items.slice(0, most);
  }

  /** The reply's body, or undefined if it has none. */
  async send(
    method: 'POST' | 'PUT',
    path: string,
    body: object = {},
    timeoutMs?: number,
  ): Promise<unknown> {
    const response = await this.request(method, path, body, timeoutMs);
    return response.status === 204 ? undefined : response.json();
  }

  private async request(
    method: string,
    path: string,
    body?: object,
    timeoutMs = REQUEST_TIMEOUT_MS,
  ): Promise<Response> {
    const { url, apiKey } = this.server;
    const response = await fetch(url + path, {
      method,
      headers: { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(timeoutMs),
    }).catch(() => {
      throw new ServerAway(`Ringback does not answer at ${url}`);
    });
    if (response.ok) return response;

    const said = errorSchema.safeParse(await response.json().catch(() => null)).data?.message;
    const message = said ?? `${url} answered HTTP ${response.status}`;
    if (response.status === 401) throw new UserError(`${message}. Set RINGBACK_API_KEY.`);
    throw response.status === 503 ? new ServerAway(message) : new UserError(message);
  }
}
