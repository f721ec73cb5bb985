import type { PlanResource } from '../../../domain/plans/resources.js';
import type { ApiClient } from '../../client/api-client.js';
import type { ServerUse } from '../../client/with-server.js';
import { UserError } from '../../user-error.js';
import { choosePlan } from './choose.js';
import { reportOn, timelineOf, untilSettled } from './follow.js';
import { printReport } from './print-plan.js';
import type { PlanOptions, Steering } from './program.js';

export async function steer(
  server: ServerUse,
  command: Steering,
  typed: string | undefined,
  options: PlanOptions,
): Promise<void> {
  const { api } = server;
  const plan = await choosePlan(api, typed);
  const seen = await timelineOf(api, plan);
  await send(api, plan, command, options);
  printReport(await reportOn(api, await untilSettled(server, plan), seen), options);
}

function send(
  api: ApiClient,
  { id, state }: PlanResource,
  command: Steering,
  { body, reason, text }: PlanOptions,
): Promise<unknown> {
  const path = `/api/plans/${id}`;
  if (command === 'input') return api.send('POST', `${path}/input`, { text });
  if ('action_id' in state && (command === 'approve' || command === 'reject')) {
    return api.send('PUT', `${path}/actions/${state.action_id}/${command}`, { body, reason });
  }
  if (command === 'approve' && 'question' in state) {
    throw new UserError(
      `The plan waits for an answer, given with \`plans input\`: ${state.question}`,
    );
  }
  if (command === 'reject' || body !== undefined) {
    throw new UserError(`No draft is waiting: the plan is ${state.status}`);
  }
  return api.send('PUT', `${path}/${command}`);
}
