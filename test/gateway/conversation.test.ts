import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import type { Turn } from '../../domain/call.js';
import { realtimeConfigSchema } from '../../domain/realtime-config.js';
import { Conversation } from '../../gateway/conversation.js';
import type { ModelEvent } from '../../providers/realtime-model.js';
import { createLogger } from '../../services/log.js';

const WORDS = 'one two six ten red big old new top end';
const audioOf = (ms: number, byte = 1) => Buffer.alloc(ms * 8, byte).toString('base64');

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function open(context: string | null = null) {
  const toModel: unknown[][] = [];
  const marks: string[] = [];
  const turns: Turn[] = [];
  const speaker = { play: jest.fn(), clear: jest.fn(), mark: (name: string) => marks.push(name) };
  const note =
    (name: string) =>
    (...args: unknown[]) =>
      void toModel.push([name, ...args]);
  let emit!: (event: ModelEvent) => void;
  const conversation = new Conversation({
    speaker,
    setup: {
      config: realtimeConfigSchema.parse({}),
      instructions: '',
      languages: [],
      vocabulary: [],
    },
    context: Promise.resolve(context),
    log: createLogger('silent', process.stderr),
    onTurn: (turn) => turns.push(turn),
    onModelFailed: note('failed'),
    openModel(_setup, onEvent) {
      emit = onEvent;
      return {
        sendAudio: note('audio'),
        addContext: note('context'),
        addCallerText: note('text'),
        requestResponse: note('respond'),
        cutReply: note('cut'),
        endCallerTurn: note('commit'),
        close: note('close'),
      };
    },
  });
  return {
    conversation,
    speaker,
    toModel,
    emit,
    sent: (name: string) => toModel.filter(([sent]) => sent === name).map(([, ...args]) => args),
    saved: () =>
      turns
        .toSorted((a, b) => a.position - b.position)
        .map(({ role, text, cutOff }) => [role, text, cutOff]),
    async ready() {
      emit({ type: 'ready' });
      await jest.advanceTimersByTimeAsync(0);
    },
    /** Ten words of 200 ms each, sent at once. */
    reply(replyId = 'reply') {
      emit({ type: 'reply_started', replyId });
      for (let word = 0; word < 10; word++) emit({ type: 'audio', replyId, audio: audioOf(200) });
      emit({ type: 'reply_transcript', replyId, text: WORDS, final: true });
      emit({ type: 'reply_done', replyId, complete: true });
    },
    playWords(count: number) {
      for (const mark of marks.splice(0, count)) {
        jest.advanceTimersByTime(200);
        conversation.hearMark(mark);
      }
    },
    callerStarts: (interrupts = true) =>
      emit({ type: 'speech_started', turnId: 'turn', interrupts }),
    callerSaid: (text: string, final = true) =>
      emit({ type: 'caller_transcript', turnId: 'turn', text, final }),
  };
}

async function talking() {
  const call = open();
  await call.ready();
  return call;
}

test('audio and keys from before the model is ready follow the context, in order', async () => {
  const call = open('Knows Dana');
  call.conversation.hearAudio(audioOf(20, 1));
  call.conversation.hearKey('#');
  call.conversation.hearAudio(audioOf(20, 2));
  expect(call.toModel).toEqual([]);
  await call.ready();
  expect(call.toModel).toEqual([
    ['context', 'Knows Dana'],
    ['text', '[Pressed on the keypad: #]'],
    ['respond'],
    ['audio', audioOf(20, 1)],
    ['audio', audioOf(20, 2)],
  ]);
});

test('only the newest ten seconds are held for a model that is not ready', async () => {
  const call = open();
  const seconds = Array.from({ length: 12 }, (_, second) => audioOf(1000, second));
  for (const audio of seconds) call.conversation.hearAudio(audio);
  await call.ready();
  expect(call.sent('audio').flat()).toEqual(seconds.slice(2));
});

test('a reply is saved when it has been heard, not when it has been made', async () => {
  const call = await talking();
  call.reply();
  call.playWords(9);
  expect(call.saved()).toEqual([]);
  call.playWords(1);
  expect(call.saved()).toEqual([['agent', WORDS, false]]);
});

test('barge-in cuts the reply at what was heard, whatever the cleared marks say', async () => {
  const call = await talking();
  call.reply();
  call.playWords(3);
  jest.advanceTimersByTime(50);
  call.callerStarts();
  call.playWords(7);
  call.emit({ type: 'audio', replyId: 'reply', audio: audioOf(200) });
  expect(call.speaker.clear).toHaveBeenCalledTimes(1);
  expect(call.speaker.play).toHaveBeenCalledTimes(10);
  expect(call.sent('cut')).toEqual([['reply', 650]]);
  expect(call.saved()).toEqual([['agent', 'one two six', true]]);
});

test('a phone that stalls is not taken to have heard more than its marks show', async () => {
  const call = await talking();
  call.reply();
  call.playWords(2);
  jest.advanceTimersByTime(1500);
  call.callerStarts();
  expect(call.sent('cut')).toEqual([['reply', 600]]);
});

test("a caller who answers in a reply's last breath leaves it whole", async () => {
  const call = await talking();
  call.reply();
  call.playWords(9);
  jest.advanceTimersByTime(150);
  call.callerStarts();
  expect(call.sent('cut')).toEqual([]);
  expect(call.saved()).toEqual([['agent', WORDS, false]]);
});

test.each([
  { afterMs: 1050, cuts: [['reply', 1050]], turn: ['agent', 'one two six ten red', true] },
  { afterMs: 2500, cuts: [], turn: ['agent', WORDS, false] },
])(
  'with no marks, the clock tells what was heard in $afterMs ms',
  async ({ afterMs, cuts, turn }) => {
    const call = await talking();
    call.reply();
    jest.advanceTimersByTime(afterMs);
    call.callerStarts();
    expect(call.sent('cut')).toEqual(cuts);
    expect(call.saved()).toEqual([turn]);
  },
);

test('with no marks, silence counts from when the audio must have ended', async () => {
  const call = await talking();
  call.reply();
  jest.advanceTimersByTime(9000);
  expect(call.conversation.tick(performance.now())).toBe(7000);
  expect(call.saved()).toEqual([['agent', WORDS, false]]);
  call.callerStarts();
  jest.advanceTimersByTime(9000);
  expect(call.conversation.tick(performance.now())).toBe(0);
});

test('an agent that may not be interrupted plays on', async () => {
  const call = await talking();
  call.reply();
  call.playWords(3);
  call.callerStarts(false);
  call.playWords(7);
  expect(call.speaker.clear).not.toHaveBeenCalled();
  expect(call.saved()).toEqual([['agent', WORDS, false]]);
});

test("a caller's words keep their place when they come after the reply", async () => {
  const call = await talking();
  call.callerStarts();
  call.emit({ type: 'speech_stopped', turnId: 'turn' });
  call.reply();
  call.playWords(10);
  call.callerSaid('Count, please.');
  expect(call.saved()).toEqual([
    ['caller', 'Count, please.', false],
    ['agent', WORDS, false],
  ]);
});

test("a hang-up in the agent's sentence saves the part that was heard", async () => {
  const call = await talking();
  call.reply();
  call.playWords(4);
  await call.conversation.finish({ modelIsAlive: true });
  expect(call.saved()).toEqual([['agent', 'one two six ten', true]]);
  expect(call.sent('close')).toHaveLength(1);
});

test("a model that never finishes the caller's last words leaves those that it gave", async () => {
  const call = await talking();
  call.callerStarts();
  call.callerSaid('I would like', false);
  const finished = call.conversation.finish({ modelIsAlive: true });
  expect(call.sent('commit')).toHaveLength(1);
  await jest.runAllTimersAsync();
  await finished;
  expect(call.saved()).toEqual([['caller', 'I would like', true]]);
});

test('keys pressed together are one entry, ended by a pause, by # or by the hang-up', async () => {
  const call = await talking();
  for (const digit of '12') call.conversation.hearKey(digit);
  jest.advanceTimersByTime(2000);
  for (const digit of '3#4') call.conversation.hearKey(digit);
  await call.conversation.finish({ modelIsAlive: true });
  const entries = ['12', '3#', '4'].map((digits) => `[Pressed on the keypad: ${digits}]`);
  expect(call.sent('text').flat()).toEqual(entries.slice(0, 2));
  expect(call.saved()).toEqual(entries.map((text) => ['caller', text, false]));
});
