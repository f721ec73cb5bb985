import { z } from 'zod';
import type { CallRef } from '../../domain/call.js';
import { Refusal } from '../../domain/errors.js';
import type { Secrets } from '../secrets.js';

/** Long enough for a recording notice to be read out before the stream opens. */
const TICKET_LIFE_MS = 3 * 60_000;

/** The right to be one call's stream with this number. Claiming the stream uses it up. */
export interface StreamRef extends CallRef {
  streamNumber: number;
}

const ticketSchema = z.tuple([z.uuid(), z.uuid(), z.coerce.number(), z.coerce.number()]);

export function issueTicket(secrets: Secrets, stream: StreamRef, nowMs: number): string {
  const { organizationId, callId, streamNumber } = stream;
  const claims = [organizationId, callId, streamNumber, nowMs + TICKET_LIFE_MS].join('_');
  return `${claims}.${secrets.sign(claims)}`;
}

export function readTicket(secrets: Secrets, ticket: string, nowMs: number): StreamRef {
  const [claims = '', signature = ''] = ticket.split('.');
  if (!secrets.verify(claims, signature)) throw badTicket('is missing or was not issued here');
  const [organizationId, callId, streamNumber, expiresMs] = ticketSchema.parse(claims.split('_'));
  if (nowMs > expiresMs) throw badTicket('has expired');
  return { organizationId, callId, streamNumber };
}

export function badTicket(cause: string): Refusal {
  return new Refusal('forbidden', 'invalid_stream_token', `The stream's token ${cause}`);
}
