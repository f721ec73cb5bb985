import type { Sandbox } from '../../sandbox/server.js';
import type { BenchContact } from '../business.js';
import { EXCHANGES } from './conversation.js';
import type { Dice } from './dice.js';

interface Phone {
  answered: Set<number>;
  /** Writes two texts where others write one. */
  isChatty: boolean;
  webhookTwice: boolean;
}

/** The contacts, who answer each question once, and Twilio's callbacks about their texts. */
export class Phones {
  private readonly phones = new Map<string, Phone>();
  private textsWritten = 0;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly businessNumber: string,
    contacts: BenchContact[],
    dice: Dice,
  ) {
    for (const { number } of contacts) {
      const messageCallbacks = dice.pick(['normal', 'never', 'never', 'twice', 'reversed']);
      sandbox.twilio.setDestination({ number, faults: { messageCallbacks } });
      this.phones.set(number, {
        answered: new Set(),
        isChatty: dice.oneIn(4),
        webhookTwice: dice.oneIn(5),
      });
    }
  }

  async answerNewTexts(): Promise<void> {
    const received = this.sandbox.twilio.messages({ from: this.businessNumber });
    await Promise.all(received.map(({ to, body }) => this.answer(to, body)));
  }

  async answer(from: string, text: string): Promise<void> {
    const phone = this.phones.get(from);
    const index = EXCHANGES.findIndex(({ question }) => text.includes(question));
    const exchange = EXCHANGES[index];
    if (!phone || !exchange || phone.answered.has(index)) return;
    phone.answered.add(index);
    const faults = { webhookTwice: phone.webhookTwice };
    for (const words of phone.isChatty ? ['Let me look', exchange.answer] : [exchange.answer]) {
      const body = `${words} (reply ${++this.textsWritten})`;
      await this.sandbox.twilio.text({ from, to: this.businessNumber, body, faults });
    }
  }
}
