import type pg from 'pg';
import { MAX_SKIPPED_ROWS, type SkippedRow } from '../../domain/contact-files/import-report.js';
import { MAX_PHONES_PER_CONTACT } from '../../domain/contact.js';

// Stored rows are looked up one key at a time. Just after a large import, Postgres still takes the
// organization to have no contacts, and would plan a join that compares every pair.
const MATCH = `
  INSERT INTO matches
  WITH phones AS (
    SELECT row, phone_number, min(row) OVER (PARTITION BY phone_number) AS first_row,
      (SELECT contact_id FROM contact_phones stored
       WHERE organization_id = $1 AND stored.phone_number = file.phone_number COLLATE "default") AS owner
    FROM file_phones file),
  clues AS (
    SELECT * FROM phones
    UNION ALL
    SELECT row, NULL, row, known.id
    FROM file_rows, unnest(ARRAY[exported_id, new_id]) known (id)
    WHERE exported_id IS NOT NULL
      AND (SELECT organization_id FROM contacts WHERE id = known.id) = $1),
  found AS (
    SELECT row, min(owner::text)::uuid AS owner, min(owner::text) <> max(owner::text) AS is_divided,
      count(*) FILTER (WHERE owner IS NULL) AS new_phones, min(first_row) AS first_row,
      (array_agg(phone_number ORDER BY first_row, phone_number))[1] AS shared_number
    FROM clues GROUP BY row),
  judged AS (
    SELECT row, coalesce(owner, new_id) AS contact_id, owner IS NULL AS is_new,
      CASE
        WHEN first_row < row THEN format('%s is also in row %s', shared_number, first_row)
        WHEN is_divided THEN 'Its phone numbers belong to more than one contact'
        WHEN owner IS NOT NULL AND new_phones > 0
          AND new_phones + (SELECT count(*) FROM contact_phones WHERE contact_id = owner) > $2::int
          THEN format('A contact has at most %s phones', $2::int)
      END AS reason
    FROM file_rows LEFT JOIN found USING (row))
  SELECT row, contact_id, is_new,
    coalesce(reason, 'It is the same contact as row ' || nullif(min(row) OVER same, row))
  FROM judged WINDOW same AS (PARTITION BY contact_id, reason IS NULL)`;

/** Fills `matches` with each staged row's contact, or with why it has none, and returns the latter. */
export async function matchRows(tx: pg.ClientBase, organizationId: string): Promise<SkippedRow[]> {
  await tx.query(`
    CREATE TEMP TABLE matches (row int, contact_id uuid, is_new boolean, reason text)
    ON COMMIT DROP`);
  await tx.query(MATCH, [organizationId, MAX_PHONES_PER_CONTACT]);
  await tx.query('ALTER TABLE matches ADD PRIMARY KEY (row); ANALYZE matches');
  const { rows } = await tx.query<SkippedRow>(
    'SELECT row, reason FROM matches WHERE reason IS NOT NULL ORDER BY row LIMIT $1',
    [MAX_SKIPPED_ROWS + 1],
  );
  return rows;
}
