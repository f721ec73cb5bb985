import type { LiveCall } from '../call/live-call.js';
import type { Fields, Method, WebhookKind } from '../state.js';
import type { Target } from '../webhooks.js';

/** Where a call gets its next TwiML. */
export type Instructions =
  { twiml: string } | (Target & { kind: WebhookKind; extraFields?: Fields });

/** What a verb runs in. The signal fires when the call ends or is given other TwiML. */
export interface Scope {
  call: LiveCall;
  signal: AbortSignal;
  /** Inline TwiML has none, so its URLs must be absolute. */
  documentUrl: string | undefined;
}

/** An address that cannot be resolved is left as it is, to fail when it is requested. */
export function resolveUrl({ documentUrl }: Scope, url: string): string {
  return URL.canParse(url, documentUrl) ? new URL(url, documentUrl).href : url;
}

/** After a hang-up the action is still told, but its reply is not run. An update skips it. */
export function followAction(
  scope: Scope,
  { action, method }: { action?: string; method?: Method },
  extraFields: Fields = {},
): Instructions | undefined {
  const { call, signal } = scope;
  if (action === undefined) return undefined;
  const next = { kind: 'action', url: resolveUrl(scope, action), method } as const;
  if (!signal.aborted) return { ...next, extraFields };
  if (call.over.aborted) {
    call.callbacks.send({ ...next, fields: { ...call.fields(), ...extraFields } });
  }
  return undefined;
}
