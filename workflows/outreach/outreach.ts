import {
  continueAsNew,
  defineQuery,
  setCurrentDetails,
  setHandler,
  sleep,
  workflowInfo,
} from '@temporalio/workflow';
import type { SendOutcome } from '../../domain/outreach/send-outcome.js';
import { carryOut } from './carry-out.js';
import type { OutreachInput } from './outreach.contract.js';

/** Sends a text or places a call for a person, as soon as the guards allow. */
export async function outreach(input: OutreachInput): Promise<SendOutcome> {
  const action = { organizationId: input.organizationId, actionId: input.actionId };
  let outcome: SendOutcome | undefined;
  setHandler(defineQuery('status'), () => outcome ?? { kind: 'sending' });

  while ((outcome = await carryOut(action, false)).kind === 'deferred') {
    setCurrentDetails(
      `Deferred until ${new Date(outcome.untilMs).toISOString()}: ${outcome.reason}`,
    );
    await sleep(Math.max(1, outcome.untilMs - Date.now()), { summary: outcome.reason });
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof outreach>(input);
  }
  setCurrentDetails(`**${outcome.kind}**`);
  return outcome;
}
