import { costReportSchema } from '../../domain/costs/report.js';
import { percentile, type Figure } from '../figure.js';
import { residentMbOf } from '../process-usage.js';
import { benchSettings } from '../settings.js';
import type { BenchServer, BenchStack } from '../stack.js';

const ORGANIZATIONS = 50;
const ROWS_PER_INSERT = 100_000;
const WARM_UP_REPORTS = 10;
const REPORTS = 15;

/** Each is a feature, a provider and a model. */
const KINDS = [
  ['realtime_turn', 'openai', 'gpt-realtime-1.5'],
  ['realtime_turn', 'openai', 'gpt-realtime-2.1-mini'],
  ['realtime_turn', 'gemini', 'gemini-3.8-live'],
  ['live_transcribe', 'openai', 'gpt-4o-transcribe'],
  ['transcribe', 'openai', 'gpt-4o-transcribe'],
  ['identify_speakers', 'openai', 'gpt-6-luna'],
  ['extract_notes', 'openai', 'gpt-6-luna'],
  ['execute_plan', 'openrouter', 'deepseek/deepseek-v3.2'],
  ['query_knowledge', 'openai', 'gpt-6-luna'],
  ['build_instructions', 'openai', 'gpt-6.2-sol'],
];

// Rows go in through the log's own trigger, spread at random over the organizations and 90 days.
const ADD_ROWS = `
  WITH payers AS (SELECT array_agg(id) AS ids FROM organizations),
  drawn AS MATERIALIZED (
    SELECT n, ids[1 + floor(random() * cardinality(ids))] AS payer,
      $3::jsonb -> floor(random() * ${KINDS.length})::int AS kind,
      now() - random() * interval '89 days' AS at
    FROM payers, generate_series($1::int, $2::int) n),
  carried AS (
    INSERT INTO carrier_usage (id, organization_id, kind, units, own_account, created_at)
    SELECT gen_random_uuid(), payer, (ARRAY['voice', 'sms_inbound', 'sms_outbound'])[1 + n % 3],
      1 + n % 7, false, at
    FROM drawn WHERE n % 10 = 0)
  INSERT INTO usage_log (organization_id, response_id, feature, provider, model, created_at,
    text_in, cached_text, audio_in, text_out, audio_out)
  SELECT payer, 'resp_' || n, kind ->> 0, kind ->> 1, kind ->> 2, at,
    n % 900, n % 2000, n % 300, n % 90, n % 400
  FROM drawn`;

export async function costReport(newStack: () => BenchStack): Promise<Figure[]> {
  const stack = newStack();
  const server = await stack.start({}, ['--role', 'api']);
  for (let count = 1; count < ORGANIZATIONS; count++) {
    await server.api.send('POST', '/api/admin/organizations', { name: `Business ${count}` });
  }

  const many = benchSettings.BENCH_USAGE_ROWS;
  const few = Math.floor(many / 10);
  await addRows(stack, 0, few);
  const small = await measure(server, few);
  await addRows(stack, few, many);
  const large = await measure(server, many);

  const over = (rows: number): string => `90 days of ${rows.toLocaleString('en-US')} rows, median`;
  return [
    { label: over(few), value: small.ms, unit: 'ms' },
    { label: over(many), value: large.ms, unit: 'ms', atMost: 1000 },
    { label: 'Time, large over small', value: large.ms / small.ms, unit: 'x', atMost: 10 },
    { label: "Node's memory with the small log", value: small.mb, unit: 'MB' },
    { label: 'Memory, large over small', value: large.mb / small.mb, unit: 'x', atMost: 1.1 },
  ];
}

async function addRows(stack: BenchStack, have: number, want: number): Promise<void> {
  for (let from = have; from < want; from += ROWS_PER_INSERT) {
    const to = Math.min(want, from + ROWS_PER_INSERT);
    await stack.query(ADD_ROWS, [from + 1, to, JSON.stringify(KINDS)]);
  }
  await stack.query('ANALYZE');
}

/** The median time of the whole request, and the server's highest memory after one. */
async function measure(
  { api, process }: BenchServer,
  rows: number,
): Promise<{ ms: number; mb: number }> {
  const timesMs: number[] = [];
  let mb = 0;
  while (timesMs.length < WARM_UP_REPORTS + REPORTS) {
    const startMs = performance.now();
    const report = await api.get('/api/admin/ai-costs?time_range=Last90Days', costReportSchema);
    timesMs.push(performance.now() - startMs);
    if (report.total_api_calls !== rows) {
      throw new Error(`The report counts ${report.total_api_calls} of ${rows} rows`);
    }
    mb = Math.max(mb, residentMbOf(process.pid));
  }
  return { ms: percentile(timesMs.slice(WARM_UP_REPORTS), 50), mb };
}
