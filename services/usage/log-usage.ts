import type pg from 'pg';
import { TOKEN_KINDS, type Usage, type UsageScope } from '../../domain/costs/usage.js';
import { storableText } from '../../domain/storable-text.js';
import type { Dependencies } from '../dependencies.js';

export type UsageDependencies = Pick<Dependencies, 'pool' | 'log'>;

const MAX_COUNT = 2 ** 31 - 1;
const MAX_ID_CHARACTERS = 300;

const INSERT = `
  INSERT INTO usage_log (organization_id, call_id, plan_id, feature, response_id, provider, model,
    created_at, text_in, cached_text, audio_in, cached_audio, text_out, audio_out, audio_ms)
  VALUES ($1, $2, coalesce($3, (SELECT plan_id FROM calls WHERE id = $2 AND organization_id = $1)),
    $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15)
  ON CONFLICT DO NOTHING`;

/** For a caller that tries again by itself. A response that is in the log already adds nothing. */
export async function saveUsage(
  pool: pg.Pool,
  { organizationId, callId, planId, feature }: UsageScope,
  { responseId, provider, model, tokens = {}, audioSeconds = 0 }: Usage,
  at: Date,
): Promise<void> {
  const counts = [...TOKEN_KINDS.map((kind) => tokens[kind] ?? 0), audioSeconds * 1000];
  await pool.query(INSERT, [
    ...[organizationId, callId, planId, feature],
    ...[storableId(responseId), provider, storableId(model), at],
    ...counts.map((count) => Math.min(MAX_COUNT, Math.max(0, Math.round(count) || 0))),
  ]);
}

/** Never throws, and is part of no transaction: the money is spent whatever becomes of the work. */
export async function logUsage(
  { pool, log }: UsageDependencies,
  scope: UsageScope,
  usage: Usage,
): Promise<void> {
  try {
    await saveUsage(pool, scope, usage, new Date());
  } catch (error) {
    const { organizationId, callId, planId, feature } = scope;
    log.warn(
      { err: error, organizationId, callId, planId, feature, usage },
      "A model's usage could not be logged",
    );
  }
}

function storableId(id: string): string {
  return storableText(id.slice(0, MAX_ID_CHARACTERS));
}
