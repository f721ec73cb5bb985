import type { ApiClient } from '../../cli/client/api-client.js';
import type { BenchStack } from '../stack.js';

const FIRST_NUMBER = 12_022_000_000;
const FIRST_NAMES = 'Ana Ben Carmen Dana Eli Farah Gus Hana Ivan June Kofi Lena Mateo Nora Omar';
const SYLLABLES = 'al ber cas dor el fen gar hol in jor kel lan mor nes or per quin ros sal tor';

export interface Callers {
  api: ApiClient;
  count: number;
}

export function numberOf(caller: number): string {
  return `+${FIRST_NUMBER + caller}`;
}

/** A product of its own, whose contacts have each called today and left a variable and an intent. */
export async function startWithCallers(
  stack: BenchStack,
  count: number,
  factsEach: number,
): Promise<Callers> {
  const { api } = await stack.start({ RINGBACK_REQUESTS_PER_SECOND: '100000' });
  await stack.query(
    `WITH people AS MATERIALIZED (
       SELECT gen_random_uuid() AS id, organizations.id AS organization_id, n, '+' || ($2::bigint + n) AS number
       FROM organizations, generate_series(0, $1::int - 1) n
     ), named AS (
       INSERT INTO contacts (id, organization_id, first_name, last_name, created_at)
       SELECT id, organization_id, first[n % 15 + 1],
         initcap(part[n % 20 + 1] || part[n / 20 % 20 + 1] || part[n / 400 % 20 + 1]),
         now() - n * interval '1 minute'
       FROM people, string_to_array($3, ' ') first, string_to_array($4, ' ') part
     ), phones AS (
       INSERT INTO contact_phones (id, organization_id, contact_id, phone_number)
       SELECT gen_random_uuid(), organization_id, id, number FROM people
     ), called AS (
       INSERT INTO external_calls (organization_id, call_id, contact_id, from_number, started_at)
       SELECT organization_id, 'first-' || n, id, number, now() FROM people
     ), saved AS (
       INSERT INTO contact_variables (organization_id, contact_id, name, value, expires_at, updated_at)
       SELECT organization_id, id, 'topic', '"The Friday visit"', now() + interval '30 days', now() FROM people
     )
     INSERT INTO intent_mentions (organization_id, contact_id, intent, source, status, mentioned_at)
     SELECT organization_id, id, 'reschedule', 'external:first-' || n, 'open', now() FROM people`,
    [count, FIRST_NUMBER, FIRST_NAMES, SYLLABLES],
  );
  await stack.query('ANALYZE');
  // A round at a time, so that one contact's facts lie as far apart as years of calls leave them.
  for (let fact = 1; fact <= factsEach; fact++) {
    await stack.query(
      `INSERT INTO notes (id, organization_id, contact_id, area, content)
       SELECT uuidv7(), organization_id, id, 'memory', $1 FROM contacts ORDER BY id`,
      [`Prefers mornings, as they said on call ${fact}`],
    );
  }
  await stack.query('VACUUM ANALYZE');
  await stack.query('CHECKPOINT');
  return { api, count };
}
