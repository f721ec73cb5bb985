import { setTimeout as delay } from 'node:timers/promises';
import type { CallState } from './state.js';

export type CallCondition = (call: CallState) => unknown;

/** Fails with the call's warnings when time runs out, or the call settles without the condition. */
export async function waitForCall(
  read: () => CallState | Promise<CallState>,
  condition: CallCondition,
  { timeoutMs, everyMs }: { timeoutMs: number; everyMs: number },
): Promise<CallState> {
  const giveUpAt = performance.now() + timeoutMs;
  for (;;) {
    const call = await read();
    if (condition(call)) return call;
    if (call.settled || performance.now() > giveUpAt) {
      const warnings = call.warnings.map(({ code, message }) => `\n${code} ${message}`).join('');
      throw new Error(`The call is ${call.status}, and never met ${String(condition)}${warnings}`);
    }
    await delay(everyMs);
  }
}
