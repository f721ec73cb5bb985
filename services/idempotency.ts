import { Refusal } from '../domain/errors.js';

/** What an `Idempotency-Key` comes to: the id of the row to make, and a hash of what was asked. */
export interface Once {
  id: string;
  requestHash: string | null;
}

/** Whether `earlier` is what a first try of this request made. */
export function isRepeat(once: Once, earlier: { requestHash: string | null } | null): boolean {
  if (!earlier) return false;
  if (earlier.requestHash === once.requestHash) return true;
  const message = 'This Idempotency-Key was used before, with another body';
  throw new Refusal('conflict', 'idempotency_key_reused', message);
}
