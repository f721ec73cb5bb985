import { DAY_MS } from '../domain/durations.js';
import type { ResponseScript } from '../sandbox/openai/index.js';
import type { Sandbox } from '../sandbox/server.js';

export type PlannerCall = NonNullable<ResponseScript['toolCalls']>[number];

export function sendSms(body: string): PlannerCall {
  return { tool: 'send_sms', arguments: { body } };
}

export function waitUntil(atMs = Date.now() + DAY_MS): PlannerCall {
  return {
    tool: 'wait',
    arguments: { until: new Date(atMs).toISOString(), reason: 'No answer yet' },
  };
}

export const COMPLETE: PlannerCall = { tool: 'complete', arguments: { summary: 'Rebooked' } };

/** The answer to every planner's request that holds `match`, unless an earlier script fits it. */
export function alwaysAnswer(sandbox: Sandbox, match: string, toolCalls: PlannerCall[]): void {
  sandbox.openai.responses.script({ format: 'text', match, toolCalls, times: 'always' });
}
