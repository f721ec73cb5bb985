import type { Sandbox } from '../../sandbox/server.js';
import { alwaysAnswer, COMPLETE, sendSms, waitUntil } from '../planner-script.js';

/** Each plan's texts, and what its contact answers. */
export const EXCHANGES = [
  { question: 'Shall we find you a new time?', answer: 'Tuesday suits me' },
  { question: 'Would ten in the morning do?', answer: 'Ten is perfect' },
] as const;

/** The planner goes by the thread that it is shown, so a step that is run again answers alike. */
export function scriptPlanner(sandbox: Sandbox): void {
  const [first, second] = EXCHANGES;
  const fromPlanner = '"from":"planner"';
  alwaysAnswer(sandbox, second.answer, [COMPLETE]);
  alwaysAnswer(sandbox, `${fromPlanner},"text":"${second.question}`, [waitUntil()]);
  alwaysAnswer(sandbox, first.answer, [sendSms(second.question), waitUntil()]);
  alwaysAnswer(sandbox, fromPlanner, [waitUntil()]);
  alwaysAnswer(sandbox, '', [sendSms(first.question), waitUntil()]);
}
