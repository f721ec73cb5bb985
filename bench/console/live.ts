import { setTimeout as sleep } from 'node:timers/promises';
import { Cluster } from '../cluster.js';
import { percentile, type Figure } from '../figure.js';
import { alwaysAnswer, waitUntil } from '../planner-script.js';
import type { BenchStack } from '../stack.js';
import { momentWhen, signedInTab } from './visit.js';

const WARM_UP_CHANGES = 5;
const CHANGES = 40;
/** Lets the page finish with one change before the next is timed. */
const REST_MS = 500;
const IS_PAUSED = `document.querySelector('.banner')?.textContent.includes('is paused')`;

/** Someone else pauses a plan by the API, and the banner on its contact's page says so. */
export async function consoleLive(newStack: () => BenchStack): Promise<Figure[]> {
  const stack = newStack();
  const cluster = await Cluster.start(stack);
  const [, business] = await Promise.all([cluster.startWorker(), cluster.newBusiness()]);
  alwaysAnswer(cluster.sandbox, '', [waitUntil()]);
  const contact = await business.addContact();
  const planId = await business.launch(await business.addTemplate(), contact);
  const page = await signedInTab(stack, business.api);
  await page.goto(`/contacts/${contact.id}`);

  const sinceStored: number[] = [];
  const sinceAsked: number[] = [];
  for (let change = 0; change < WARM_UP_CHANGES + CHANGES; change++) {
    await business.planWhen(planId, 'StandBy');
    await page.getByText('is scheduled to continue').waitFor();
    await sleep(REST_MS);
    await page.evaluate(`void (window.shown = ${momentWhen(IS_PAUSED)})`);
    const askedAt = Date.now();
    await business.api.send('PUT', `/api/plans/${planId}/pause`);
    const shownAt = await page.evaluate<number>('window.shown');
    const { updated_at } = await business.planWhen(planId, 'Paused');
    if (change >= WARM_UP_CHANGES) {
      sinceStored.push(shownAt - Date.parse(updated_at));
      sinceAsked.push(shownAt - askedAt);
    }
    await business.api.send('PUT', `/api/plans/${planId}/resume`);
  }
  return [
    { label: 'Command sent to shown, median', value: percentile(sinceAsked, 50), unit: 'ms' },
    { label: 'Change stored to shown, median', value: percentile(sinceStored, 50), unit: 'ms' },
    {
      label: 'Change stored to shown, 95th percentile',
      value: percentile(sinceStored, 95),
      unit: 'ms',
      atMost: 250,
    },
  ];
}
