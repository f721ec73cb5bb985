import { setTimeout as sleep } from 'node:timers/promises';
import type { RingbackProcess } from '../../cli/ringback-process.js';
import { planSchema, type PlanResource } from '../../domain/plans/resources.js';
import { isLive } from '../../domain/plans/state.js';
import { CARRIER_TIMEOUT_MS } from '../../providers/carrier.js';
import { planWorkflowId } from '../../workflows/plan/plan.contract.js';
import type { BenchContact, Business } from '../business.js';
import { Cluster } from '../cluster.js';
import { scriptPlanner } from './conversation.js';
import { Ledger } from './ledger.js';
import { Phones } from './phones.js';
import type { ChaosRun, Count, Scenario } from './scenario.js';
import { Staff } from './staff.js';
import { WorkerPool } from './worker-pool.js';

export interface PlansSize {
  plans: number;
  /** Each round launches its share of the plans and ends in a kill. */
  rounds: number;
  /** The rounds, counted from 1, in which Temporal is killed too. */
  temporalRestartsAt: number[];
  /** The rounds in which a request is lost, which takes its plan half a minute to give up on. */
  droppedRequestsAt: number[];
  /** After the last fault, however well the plans are moving. */
  settleWithinMs: number;
}

export const FULL_SIZE: PlansSize = {
  plans: 200,
  rounds: 20,
  temporalRestartsAt: [7, 14],
  droppedRequestsAt: [2, 5, 9, 12, 15],
  settleWithinMs: 600_000,
};

const SEND = { method: 'POST', path: '/Messages.json' } as const;
const LOOK_EVERY_MS = 500;
const AIM_WITHIN_MS = 20_000;
/** Longer than any wait in a healthy plan, so that a slow machine is not taken for a stuck plan. */
const STUCK_AFTER_MS = 90_000;
const TEMPORAL_AWAY_MS = 2000;

export function plansScenario(size: PlansSize): Scenario {
  return async (run) => {
    const cluster = await Cluster.start(run.stack);
    const [workers, business] = await Promise.all([
      WorkerPool.start(cluster),
      cluster.newBusiness(),
    ]);
    const contacts = await business.addContacts(size.plans);
    return new PlansChaos(run, size, cluster, workers, business, contacts).play();
  };
}

class PlansChaos {
  private readonly planIdsByNumber = new Map<string, string>();
  private readonly heldSendsUsed = new Set<number>();
  private aimedKills = 0;
  private restarts = 0;
  private isOver = false;

  constructor(
    private readonly run: ChaosRun,
    private readonly size: PlansSize,
    private readonly cluster: Cluster,
    private readonly workers: WorkerPool,
    private readonly business: Business,
    private readonly contacts: BenchContact[],
  ) {}

  async play(): Promise<Count[]> {
    const { business, contacts, size } = this;
    const { sandbox } = this.cluster;
    scriptPlanner(sandbox);
    const ledger = new Ledger(sandbox);
    const phones = new Phones(sandbox, business.number, contacts, this.run.dice);
    // A contact who never got the question writes in unasked, so that the plan can still end.
    const staff = new Staff(business, (plan, body) =>
      phones.answer(contacts.find(({ id }) => id === plan.contact_id)?.number ?? '', body),
    );

    const [plans] = await Promise.all([
      this.wreak().then(() => this.settle()),
      this.repeat(() => phones.answerNewTexts()),
      this.repeat(() => staff.lookForWork()).then(() => staff.finish()),
      this.repeat(() => ledger.readPlannerRequests()),
    ]).finally(() => (this.isOver = true));

    const stuck = plans.filter(({ status }) => status !== 'Completed');
    for (const { workflow_id, state } of stuck)
      this.run.report(`${workflow_id} is stuck: ${JSON.stringify(state)}`);
    const unknown = plans
      .flatMap(({ actions }) => actions)
      .filter(({ status }) => status === 'unknown');
    return [
      { label: 'Workers killed', value: this.workers.kills, atLeast: size.rounds },
      {
        label: 'Of those, with a send open',
        value: this.aimedKills,
        atLeast: Math.ceil(size.rounds / 3),
      },
      { label: 'Temporal killed and restarted', value: this.restarts },
      { label: 'Commands from staff', value: staff.commands },
      ...ledger.counts(),
      { label: 'Texts that ended unknown', value: unknown.length },
      { label: 'Plans completed', value: plans.length - stuck.length, atLeast: size.plans },
      { label: 'Plans stuck', value: stuck.length, atMost: 0 },
    ];
  }

  private async wreak(): Promise<void> {
    const { business, contacts, size, workers } = this;
    const { dice, report } = this.run;
    const { twilio } = this.cluster.sandbox;
    const unattended = await business.addTemplate();
    const supervised = await business.addTemplate({ auto_approve: false, autopilot: false });
    const launchedBy = (round: number): number => Math.round((size.plans * round) / size.rounds);

    for (let round = 1; round <= size.rounds; round++) {
      const isAimed = round % 4 !== 0;
      twilio.addRestFault({ ...SEND, effect: 'drop_reply', times: 1 + dice.below(3) });
      if (size.droppedRequestsAt.includes(round))
        twilio.addRestFault({ ...SEND, effect: 'drop_request' });
      if (isAimed) twilio.addRestFault({ ...SEND, effect: 'delay', delayMs: CARRIER_TIMEOUT_MS });
      for (const contact of contacts.slice(launchedBy(round - 1), launchedBy(round))) {
        const templateId = dice.oneIn(6) ? supervised : unattended;
        this.planIdsByNumber.set(contact.number, await business.launch(templateId, contact));
      }

      const [bystander, afterMs] = [workers.any(dice), dice.below(1500)];
      const sender = isAimed ? await this.findSender() : await sleep(afterMs, undefined);
      if (sender) this.aimedKills++;
      report(`Kill ${round} of ${size.rounds}${sender ? ', with a send open' : ''}`);
      await workers.killAndReplace(sender ?? bystander);

      if (!size.temporalRestartsAt.includes(round)) continue;
      report('Killing Temporal');
      await this.cluster.restartTemporal(() => sleep(TEMPORAL_AWAY_MS));
      this.restarts++;
    }
  }

  /** Waits until Twilio has taken a text and holds back its reply, and gives the worker that sent it. */
  private async findSender(): Promise<RingbackProcess | undefined> {
    for (const giveUpAt = Date.now() + AIM_WITHIN_MS; Date.now() < giveUpAt; await sleep(100)) {
      const held = this.cluster.sandbox.twilio
        .requests()
        .findLast(({ fault, at }) => fault === 'delay' && Date.now() - at < CARRIER_TIMEOUT_MS / 2);
      if (!held || this.heldSendsUsed.has(held.at)) continue;
      const planId = this.planIdsByNumber.get(String(held.params.To));
      const sender = planId && (await this.workers.busyWith(planWorkflowId(planId)));
      if (!sender) continue;
      this.heldSendsUsed.add(held.at);
      return sender;
    }
    return undefined;
  }

  private async settle(): Promise<PlanResource[]> {
    this.run.report('Waiting for the plans to end');
    let moved = { versions: 0, atMs: Date.now() };
    for (const giveUpAt = Date.now() + this.size.settleWithinMs; ; await sleep(1000)) {
      const plans = await this.business.api.list('/api/plans?limit=200', planSchema);
      const versions = plans.reduce((sum, { version }) => sum + version, 0);
      if (versions !== moved.versions) moved = { versions, atMs: Date.now() };
      const isLate = Date.now() > Math.min(giveUpAt, moved.atMs + STUCK_AFTER_MS);
      this.isOver ||= !plans.some(isLive) || isLate;
      if (this.isOver) return plans;
    }
  }

  private async repeat(work: () => unknown): Promise<void> {
    for (; !this.isOver; await sleep(LOOK_EVERY_MS)) await work();
  }
}
