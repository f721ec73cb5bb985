import { ParentClosePolicy, sleep, startChild } from '@temporalio/workflow';
import type { OutreachActivities } from '../../activities/outreach.js';
import type { ActionRef, SendOutcome } from '../../domain/outreach/send-outcome.js';
import { step, unlessAlreadyStarted, UNTIL_DONE } from '../activity-steps.js';
import { CALL_WORKFLOW, callStartOptions, type CallWorkflow } from '../call/call.contract.js';

const send = step<OutreachActivities>()('sendAction', 'Check the guards and send', UNTIL_DONE);
const lookUp = step<OutreachActivities>()('sendAction', 'Look for it at Twilio', UNTIL_DONE);

/** Twilio's lists lag, so one look that finds nothing proves nothing. */
const LOOK_AGAIN_AFTER = ['2s', '8s', '20s'] as const;

/** Makes an action's one send. When Twilio's reply is lost it looks, and never sends again. */
export async function carryOut(action: ActionRef, withdraw: boolean): Promise<SendOutcome> {
  let attempt = await send(action, { withdraw, isLastLook: false });
  for (const wait of LOOK_AGAIN_AFTER) {
    if (attempt.kind !== 'in_doubt') break;
    await sleep(wait, { summary: 'No reply from Twilio: waiting for its callback' });
    attempt = await lookUp(action, { withdraw, isLastLook: wait === LOOK_AGAIN_AFTER.at(-1) });
  }
  if (attempt.kind === 'in_doubt') return { kind: 'unknown' };
  if (attempt.kind !== 'dialled') return attempt;

  await startChild<CallWorkflow>(CALL_WORKFLOW, {
    ...callStartOptions(attempt.call),
    workflowIdReusePolicy: 'REJECT_DUPLICATE',
    parentClosePolicy: ParentClosePolicy.ABANDON,
  }).catch(unlessAlreadyStarted);
  return { kind: 'sent' };
}
