import { setCurrentDetails, setHandler, sleep } from '@temporalio/workflow';
import type { ErasureActivities } from '../../activities/erasure.js';
import { step, THROUGH_AN_OUTAGE, UNTIL_DONE } from '../activity-steps.js';
import {
  ERASURE_STAGES,
  erasureStatusQuery,
  type ErasureRef,
  type ErasureStatus,
} from './erasure.contract.js';

const erasureStep = step<ErasureActivities>();
const eraseEndedCalls = erasureStep('eraseEndedCalls', 'Erase calls that have ended', UNTIL_DONE);
const countLiveCalls = erasureStep('countLiveCalls', 'See whether the call has ended', UNTIL_DONE);
const removeAudio = erasureStep('removeAudio', ERASURE_STAGES.archive, THROUGH_AN_OUTAGE);
const deleteAtTwilio = erasureStep('deleteAtTwilio', ERASURE_STAGES.twilio, THROUGH_AN_OUTAGE);
const closeErasure = erasureStep('closeErasure', 'Record that nothing is left', UNTIL_DONE);

const FIRST_LOOK_MS = 1000;
const LONGEST_BETWEEN_LOOKS_MS = 60_000;

/** Removes what deleting rows could not. Its row lists that, so a run can start again at any point. */
export async function erasure(ref: ErasureRef): Promise<void> {
  const status: ErasureStatus = { stage: 'archive' };
  setHandler(erasureStatusQuery, () => status);
  const enter = (stage: ErasureStatus['stage']): void => {
    status.stage = stage;
    setCurrentDetails(ERASURE_STAGES[stage]);
  };

  for (;;) {
    enter('archive');
    const liveCalls = await eraseEndedCalls(ref);
    await removeAudio(ref);
    if (liveCalls === 0) break;
    enter('live_call');
    await untilCallsEnd(ref);
  }
  enter('twilio');
  await deleteAtTwilio(ref);
  await closeErasure(ref);
  enter('done');
}

async function untilCallsEnd(ref: ErasureRef): Promise<void> {
  for (let waitMs = FIRST_LOOK_MS; ; waitMs = Math.min(waitMs * 2, LONGEST_BETWEEN_LOOKS_MS)) {
    await sleep(waitMs, { summary: ERASURE_STAGES.live_call });
    if ((await countLiveCalls(ref)) === 0) return;
  }
}
