import type pg from 'pg';

export interface Backlog {
  outboxMessages: number;
  outboxAgeSeconds: number;
  recentlyFailedCalls: number;
}

/** Of the whole installation. */
export async function readBacklog(pool: pg.Pool): Promise<Backlog | undefined> {
  const { rows } = await pool.query<Backlog>(`
    SELECT count(*)::int AS "outboxMessages",
      coalesce(extract(epoch FROM now() - min(created_at)), 0)::float AS "outboxAgeSeconds",
      (SELECT count(*)::int FROM calls
        WHERE ended_at > now() - interval '1 day' AND processing_status = 'failed'
      ) AS "recentlyFailedCalls"
    FROM outbox`);
  return rows[0];
}
