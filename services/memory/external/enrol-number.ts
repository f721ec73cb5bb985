import { randomUUID } from 'node:crypto';
import { runPrepared, type Database } from '../../database.js';
import type { Hints } from './look-up.js';

// As with the start itself, a crash of Postgres that loses this loses nothing that was learned.
const ENROL_NUMBER = `
  WITH phone AS (
    INSERT INTO contact_phones (id, organization_id, contact_id, phone_number, is_preferred)
    VALUES (gen_random_uuid(), $1::uuid, $2::uuid, $4::text, true)
    ON CONFLICT (organization_id, phone_number) DO NOTHING
    RETURNING contact_id),
  contact AS (
    INSERT INTO contacts (id, organization_id) SELECT contact_id, $1 FROM phone RETURNING id),
  started AS (
    INSERT INTO external_calls
      (organization_id, call_id, contact_id, from_number, identity, start_hash, started_at)
    SELECT $1, $3::text, id, $4, $5::jsonb, $6::text, now() FROM contact
    ON CONFLICT (organization_id, call_id) DO NOTHING)
  SELECT id, set_config('synchronous_commit', 'off', true) FROM contact`;

/**
 * The usual new caller, who has a number and nothing else: the contact and the start in one
 * statement. Null if someone has taken the number meanwhile.
 */
export async function enrolNumber(
  db: Database,
  { organizationId, callId, number }: Hints,
  start: { identity: object; hash: string },
): Promise<string | null> {
  const identity = JSON.stringify(start.identity);
  const values = [organizationId, randomUUID(), callId, number, identity, start.hash];
  const [contact] = await runPrepared<{ id: string }>(db, {
    name: 'enrol-number',
    text: ENROL_NUMBER,
    values,
  });
  return contact?.id ?? null;
}
