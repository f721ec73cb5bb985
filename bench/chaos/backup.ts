import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { sandboxSettings } from '../../cli/commands/sandbox.js';
import { startSandbox } from '../../sandbox/server.js';
import { Business } from '../business.js';
import { alwaysAnswer, COMPLETE, sendSms, waitUntil } from '../planner-script.js';
import { shortCall } from '../short-call.js';
import { until, type BenchStack } from '../stack.js';
import type { Scenario } from './scenario.js';

const SLEEPERS = 20;
const LAUNCHED_MEANWHILE = 60;
const CALLS = 8;
const WAKE_AFTER_MS = 75_000;

/** A backup during calls and a bulk launch. The original is then thrown away. */
export const backupScenario: Scenario = async ({ stack, report }) => {
  const sandbox = await startSandbox();
  stack.onRemove(() => sandbox.close());
  const settings = { ...sandboxSettings(sandbox.url), TRANSCRIBER: 'openai' };
  const { process: original, api } = await stack.start(settings);
  const { id } = await api.get('/api/organization', z.object({ id: z.string() }));
  const business = await Business.open(stack, api, id, '+14065550110');
  const templateId = await business.addTemplate();
  const wakeAtMs = Date.now() + WAKE_AFTER_MS;
  alwaysAnswer(sandbox, '', [sendSms('Shall we find you a new time?'), waitUntil(wakeAtMs)]);
  await business.launchMany(templateId, await business.addContacts(SLEEPERS));
  await until('the plans to sleep', async () => (await business.countAsleep()) === SLEEPERS);

  const calls = Array.from({ length: CALLS }, () => shortCall(sandbox, business));
  await business.launchMany(templateId, await business.addContacts(LAUNCHED_MEANWHILE));
  report(`backing up ${SLEEPERS} sleeping plans, during a launch and ${CALLS} calls`);
  const file = join(stack.folder, 'backup.tar.gz');
  await run(stack, 'backup', file);
  if (Date.now() > wakeAtMs) throw new Error('The plans woke before the backup was done');
  const disturbed = (await Promise.all(calls)).filter((call) => call.status !== 'completed');
  const PORT = new URL(await original.ready()).port;
  await original.stop();

  renameSync(stack.dataDir, join(stack.folder, 'original'));
  await run(stack, 'restore', file);
  sandbox.openai.reset();
  alwaysAnswer(sandbox, '', [COMPLETE]);
  await stack.start({ ...settings, PORT });
  report('restored; waiting for the plans to wake');

  const count = async (from: string): Promise<number> =>
    (await stack.query(`SELECT FROM ${from}`)).rowCount ?? 0;
  const unfinishedPlans = async (): Promise<number> =>
    SLEEPERS + LAUNCHED_MEANWHILE - (await count(`plans WHERE status = 'Completed'`));
  const unfinishedCalls = (): Promise<number> => count(`calls WHERE processing_status <> 'done'`);
  const isDone = async (): Promise<boolean> =>
    (await unfinishedPlans()) + (await unfinishedCalls()) === 0;
  await until('all to finish', isDone, { everyMs: 1000, timeoutMs: 240_000 }).catch(() => false);
  return [
    { label: 'Calls in the backup', value: await count('calls') },
    { label: 'Calls that the backup disturbed', value: disturbed.length, atMost: 0 },
    { label: 'Calls never processed', value: await unfinishedCalls(), atMost: 0 },
    { label: 'Plans that never woke and finished', value: await unfinishedPlans(), atMost: 0 },
  ];
};

async function run(stack: BenchStack, ...args: string[]): Promise<void> {
  const command = stack.run(args);
  if ((await command.exited) !== 0) throw new Error(command.stderr);
}
