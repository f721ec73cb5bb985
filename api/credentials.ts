import type { IncomingMessage } from 'node:http';
import type { Actor } from '../domain/permissions.js';
import { authenticate, presentedKeyHash } from '../services/api-keys/authenticate.js';
import type { Dependencies } from '../services/dependencies.js';
import { authenticateSession } from '../services/sign-in/sessions.js';
import { refuseCrossSite } from './cross-site.js';
import { readSessionToken } from './session-cookie.js';

export type CredentialDependencies = Pick<Dependencies, 'db' | 'secrets' | 'publicUrl'>;

/** What a request presents, before the database is asked. */
export interface Credentials {
  kind: 'key' | 'session';
  /** The same for each request that presents them. */
  fingerprint: string;
  lookUp(): Promise<Actor>;
}

/** Who sent a request or opened a socket, by key or by cookie. Throws a `Refusal` if nobody did. */
export async function authenticateRequest(
  deps: CredentialDependencies,
  request: IncomingMessage,
): Promise<Actor> {
  return readCredentials(deps, request).lookUp();
}

export function readCredentials(
  deps: CredentialDependencies,
  request: IncomingMessage,
  { keyOnly = false } = {},
): Credentials {
  const { authorization, cookie } = request.headers;
  // Behind a proxy that asks for a password, a browser sends a Basic header beside its cookie.
  const mayUseCookie = cookie && !keyOnly && !/^Bearer\b/i.test(authorization ?? '');
  const token = mayUseCookie && readSessionToken(deps.secrets, request);
  if (!token) {
    const fingerprint = presentedKeyHash(authorization);
    return { kind: 'key', fingerprint, lookUp: () => authenticate(deps.db, authorization) };
  }
  refuseCrossSite(request, deps.publicUrl);
  return { kind: 'session', fingerprint: token, lookUp: () => authenticateSession(deps.db, token) };
}
