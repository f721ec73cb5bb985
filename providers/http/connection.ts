import type { LookupAddress } from 'node:dns';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { HttpFailure } from './http-failure.js';

export interface Network {
  mayReach: (address: string) => boolean;
  resolve: (hostname: string) => Promise<LookupAddress[]>;
}

/** One request of a chain of redirects. */
export interface Hop {
  url: URL;
  method: 'GET' | 'POST';
  headers: Record<string, string>;
  body?: string;
}

/** Sends a request on a connection of its own, to an address that has been checked. */
export function send(
  network: Network,
  { url, method, headers, body }: Hop,
  { signal, onConnect }: { signal: AbortSignal; onConnect: () => void },
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    // A socket does not look up what is already an address.
    const literal = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(literal) && !network.mayReach(literal)) throw refusedAddress();
    const isSecure = url.protocol === 'https:';
    const options = { method, headers, signal, agent: false, lookup: checkedLookup(network) };
    const request = (isSecure ? httpsRequest : httpRequest)(url, options, resolve);
    request
      .on('socket', (socket) => socket.once(isSecure ? 'secureConnect' : 'connect', onConnect))
      .on('error', reject)
      // An answer of 101 closes the request with neither a response nor an error.
      .on('close', () => reject(new Error('The connection closed')))
      .end(body);
  });
}

/** The socket connects to the very addresses that were checked, so no second answer can differ. */
function checkedLookup({ resolve, mayReach }: Network): LookupFunction {
  return (hostname, { all }, done) => {
    resolve(hostname).then(
      (found) => {
        const allowed = found.filter(({ address }) => mayReach(address));
        const [first] = allowed;
        if (!first) done(refusedAddress(), []);
        else if (all) done(null, allowed);
        else done(null, first.address, first.family);
      },
      (error: NodeJS.ErrnoException) => done(error, []),
    );
  };
}

function refusedAddress(): HttpFailure {
  return new HttpFailure(
    'refused_address',
    'The URL leads to a private or reserved address, and RINGBACK_ALLOW_PRIVATE_URLS is not set',
  );
}
