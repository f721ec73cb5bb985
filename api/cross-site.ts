import type { IncomingMessage } from 'node:http';
import { Refusal } from '../domain/errors.js';

/** `SameSite` alone would let in pages on sibling hosts, and on this host's other ports. */
export function refuseCrossSite(request: IncomingMessage, publicUrl: string): void {
  if (isFromOwnPage(request, new URL(publicUrl))) return;
  const message =
    'This request comes from another site. If this is the console behind a proxy, set PUBLIC_URL to its address';
  throw new Refusal('forbidden', 'cross_site', message);
}

function isFromOwnPage({ headers }: IncomingMessage, publicUrl: URL): boolean {
  const site = headers['sec-fetch-site'];
  if (site) return site === 'same-origin' || site === 'none';
  // A browser names the origin on every WebSocket, and on every request that can change something.
  if (headers.origin === undefined) return true;
  if (!URL.canParse(headers.origin)) return false;
  const { origin, host } = new URL(headers.origin);
  return host === publicUrl.host ? origin === publicUrl.origin : host === headers.host;
}
