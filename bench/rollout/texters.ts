import { setTimeout as sleep } from 'node:timers/promises';
import { planSchema, type PlanResource } from '../../domain/plans/resources.js';
import { isLive } from '../../domain/plans/state.js';
import type { Sandbox } from '../../sandbox/server.js';
import type { BenchContact, Business } from '../business.js';
import { EXCHANGES, scriptPlanner } from '../chaos/conversation.js';
import type { Dice } from '../chaos/dice.js';
import { Ledger } from '../chaos/ledger.js';
import { Phones } from '../chaos/phones.js';
import type { Count } from '../chaos/scenario.js';
import { until } from '../stack.js';

const SEND = { method: 'POST', path: '/Messages.json' } as const;
const ANSWER_EVERY_MS = 200;
const PATIENCE = { everyMs: 1000, timeoutMs: 180_000 };

/** Contacts in the middle of a plan. None gives a last answer before the end, so all stay live. */
export class Texters {
  private readonly waiting: BenchContact[];
  private readonly phones: Phones;
  private readonly ledger: Ledger;

  private constructor(
    private readonly sandbox: Sandbox,
    private readonly business: Business,
    readonly contacts: BenchContact[],
    dice: Dice,
  ) {
    this.waiting = [...contacts];
    this.phones = new Phones(sandbox, business.number, contacts, dice);
    this.ledger = new Ledger(sandbox);
  }

  /** Resolves once every plan has sent its first text, and sleeps. */
  static async launch(
    sandbox: Sandbox,
    business: Business,
    count: number,
    dice: Dice,
  ): Promise<Texters> {
    scriptPlanner(sandbox);
    const texters = new Texters(sandbox, business, await business.addContacts(count), dice);
    const templateId = await business.addTemplate();
    for (const contact of texters.contacts) await business.launch(templateId, contact);
    const areAsleep = async (): Promise<boolean> => (await business.countAsleep()) === count;
    await until('the plans to send their first texts', areAsleep, PATIENCE);
    return texters;
  }

  async countLive(): Promise<number> {
    return (await this.plans()).filter(isLive).length;
  }

  /** Some answer, and so their plans text again. Twilio is slow to confirm one and silent on another. */
  async answer(count: number): Promise<void> {
    this.sandbox.twilio.addRestFault({ ...SEND, effect: 'delay', delayMs: 5000 });
    this.sandbox.twilio.addRestFault({ ...SEND, effect: 'drop_reply' });
    for (const { number } of this.waiting.splice(0, count)) {
      await this.phones.answer(number, EXCHANGES[0].question);
      this.ledger.readPlannerRequests();
      await sleep(ANSWER_EVERY_MS);
    }
  }

  async finish(): Promise<Count[]> {
    const areOver = async (): Promise<boolean> => {
      await this.phones.answerNewTexts();
      this.ledger.readPlannerRequests();
      return (await this.countLive()) === 0;
    };
    await until('the plans to end', areOver, PATIENCE).catch(() => null);
    const completed = (await this.plans()).filter(({ status }) => status === 'Completed');
    return [
      ...this.ledger.counts(),
      { label: 'Plans completed', value: completed.length, atLeast: this.contacts.length },
    ];
  }

  private plans(): Promise<PlanResource[]> {
    return this.business.api.list('/api/plans?limit=200', planSchema);
  }
}
