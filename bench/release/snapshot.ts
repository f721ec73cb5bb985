import { z } from 'zod';
import type { ApiClient } from '../../cli/client/api-client.js';
import type { BenchStack } from '../stack.js';

export const RELEASES_DIR = 'test/fixtures/releases';

/** Their replies depend on the clock, the settings or the model catalogue, not on what was stored. */
const NOT_STORED = /^\/api\/(models|system|usage|invitations|admin\/ai-costs)\b|\/chapters$/;
/** These expire, or tell the time of the request. */
export const PASSING_FIELDS = ['variables', 'context', 'exported_at'];
/** They say nothing of a stopped product. */
const TRANSIENT_TABLES = ['processes', '_prisma_migrations'];

export const documentSchema = z.looseObject({
  paths: z.record(z.string(), z.looseObject({ get: z.unknown().optional() })),
});
const idsSchema = z.array(z.object({ id: z.string() })).catch([]);

export interface DatabaseSnapshot {
  migrations: { name: string; checksum: string }[];
  tables: Record<string, unknown[]>;
}

export async function readDatabase(stack: BenchStack): Promise<DatabaseSnapshot> {
  const { rows: migrations } = await stack.query(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations ORDER BY 1',
  );
  const { rows: names } = await stack.query(
    `SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename <> ALL ($1) ORDER BY 1`,
    [TRANSIENT_TABLES],
  );
  const tables: DatabaseSnapshot['tables'] = {};
  for (const { tablename } of names as { tablename: string }[]) {
    const { rows } = await stack.query(`SELECT to_jsonb(row) AS row FROM "${tablename}" row`);
    if (rows.length > 0) tables[tablename] = rows.map(({ row }: { row: unknown }) => row);
  }
  return { migrations: migrations as DatabaseSnapshot['migrations'], tables };
}

/** What each GET route answers as JSON, for every id that a list gives. */
export async function readReplies(
  api: ApiClient,
  document: z.output<typeof documentSchema>,
): Promise<Record<string, unknown>> {
  const replies: Record<string, unknown> = {};
  const fill = async (done: string, rest: string): Promise<void> => {
    const [, list, tail] = /^(.*?)\/\{\w+\}(.*)$/.exec(rest) ?? [];
    const path = done + (list ?? rest);
    // Routes that need a query, or give a file, are left out.
    replies[path] ??= await api.get(path, z.unknown()).catch(() => undefined);
    if (tail === undefined) return;
    for (const { id } of idsSchema.parse(replies[path])) await fill(`${path}/${id}`, tail);
  };
  for (const [path, { get }] of Object.entries(document.paths)) {
    if (get && !NOT_STORED.test(path)) await fill('', path);
  }
  return replies;
}
