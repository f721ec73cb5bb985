import { phraseMulaw } from '../sandbox/phrases/index.js';
import type { Sandbox } from '../sandbox/server.js';
import type { ScriptStep } from '../sandbox/twilio/index.js';
import type { Business } from './business.js';
import { Cluster } from './cluster.js';
import { percentile, type Figure } from './figure.js';
import { alwaysAnswer, sendSms, waitUntil } from './planner-script.js';
import { benchSettings } from './settings.js';
import type { BenchStack } from './stack.js';

const WARM_UP_PROBES = 2;
const QUIET_PROBES = 5;
const LISTEN: ScriptStep = { do: 'wait_for_reply', quietMs: 700 };
const CALL: ScriptStep[] = [
  LISTEN,
  { do: 'say', audio: phraseMulaw('preference') },
  LISTEN,
  { do: 'hang_up' },
];

/** In seconds. */
type Probe = Record<'plan' | 'postCall', number>;

export async function bulkLaunch(newStack: () => BenchStack): Promise<Figure[]> {
  const cluster = await Cluster.start(newStack());
  await cluster.startWorker();
  const [launcher, neighbour] = [await cluster.newBusiness(), await cluster.newBusiness()];
  alwaysAnswer(cluster.sandbox, '', [sendSms('Shall we find you a new time?'), waitUntil()]);
  const templateId = await neighbour.addTemplate();
  const probe = async (): Promise<Probe> => ({
    plan: await timeFirstTurn(neighbour, templateId),
    postCall: await timePostCall(neighbour, cluster.sandbox),
  });

  const quiet: Probe[] = [];
  for (let round = 0; round < WARM_UP_PROBES; round++) await probe();
  while (quiet.length < QUIET_PROBES) quiet.push(await probe());

  const plans = benchSettings.BENCH_LAUNCH_PLANS;
  await launcher.launchMany(await launcher.addTemplate(), await launcher.addContacts(plans));
  const startedAtMs = Date.now();
  const busy: Probe[] = [];
  do {
    if (Date.now() > startedAtMs + 60_000 + plans * 1000) throw new Error('The launch did not end');
    busy.push(await probe());
  } while ((await launcher.countAsleep()) < plans);

  const figuresOf = (name: string, kind: keyof Probe): Figure[] => {
    const usual = percentile(
      quiet.map((times) => times[kind]),
      50,
    );
    const delays = busy.map((times) => times[kind] - usual);
    return [
      { label: `${name}, quiet, median`, value: usual, unit: 's' },
      { label: `${name}, delay, median`, value: percentile(delays, 50), unit: 's' },
      {
        label: `${name}, delay, worst of ${busy.length}`,
        value: percentile(delays, 100),
        unit: 's',
        atMost: 2,
      },
    ];
  };
  return [
    { label: `Launching ${plans} plans`, value: (Date.now() - startedAtMs) / 1000, unit: 's' },
    ...figuresOf("Another's plan", 'plan'),
    ...figuresOf("Another's post-call work", 'postCall'),
  ];
}

async function timeFirstTurn(business: Business, templateId: string): Promise<number> {
  const contact = await business.addContact();
  const startedAtMs = Date.now();
  await business.planWhen(await business.launch(templateId, contact), 'StandBy');
  return (Date.now() - startedAtMs) / 1000;
}

async function timePostCall(business: Business, { twilio }: Sandbox): Promise<number> {
  const { number: from } = await business.addContact();
  const phone = twilio.dial({ from, to: business.number, script: CALL, speed: 5 });
  const { endedAt = Number.NaN } = await phone.waitFor((call) => call.endedAt !== undefined);
  const call = await business.processedCall(phone.sid);
  if (call.processing_error)
    throw new Error(`The call was not processed: ${call.processing_error}`);
  return (Date.now() - endedAt) / 1000;
}
