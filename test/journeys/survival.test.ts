import { expect, test } from '@jest/globals';
import { hangUp, listen, say } from '../support/line.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kinds = (call) => call.recoveries.map(({ kind }) => kind);
const roles = (call) => call.turns.map(({ role }) => role);

test.concurrent('a dropped model is replaced by one that knows the conversation', async () => {
  const line = await stack.newLine();
  line.scriptModel({ fault: { kind: 'drop', afterTurns: 2 } });
  const call = await line.call(
    [listen, say('introduction'), listen, say('request'), listen, hangUp],
    { speed: 2 },
  );

  expect(kinds(call)).toEqual(['model_reconnected']);
  expect(roles(call)).toEqual(['agent', 'caller', 'agent', 'caller', 'agent']);
  expect(call.turns[3].text).toBe('I need to reschedule my appointment.');
  expect(call.turns[4].text).not.toMatch(/sandbox agent/);
});

test.concurrent('a broken stream is followed by a new one that carries on', async () => {
  const line = await stack.newLine();
  const script = [
    listen,
    say('introduction'),
    listen,
    { do: 'break_stream' },
    listen,
    say('request'),
    listen,
    hangUp,
  ];
  const call = await line.call(script, { speed: 2 });

  expect(kinds(call)).toEqual(['stream_reconnected']);
  expect(roles(call)).toEqual(['agent', 'caller', 'agent', 'agent', 'caller', 'agent']);
  expect(line.modelSessions()[1].items.map(({ text }) => text)).toContain(
    'Hi, my name is Dana Whitfield.',
  );
});

test.concurrent('a call that Twilio leaves silent is moved to a new stream', async () => {
  const line = await stack.newLine();
  const call = await line.call([listen, { do: 'break_stream' }, listen, hangUp], {
    speed: 2,
    faults: { onBrokenStream: 'hold' },
  });
  expect(kinds(call)).toEqual(['stream_moved']);
  expect(roles(call)).toEqual(['agent', 'agent']);
});

test.concurrent('a provider out of quota gives an apology and voicemail', async () => {
  const line = await stack.newLine();
  line.scriptModel({ times: 'always', fault: { kind: 'insufficient_quota' } });
  const call = await line.call([{ do: 'wait_for_beep' }, say('introduction'), hangUp]);
  expect(call).toMatchObject({
    status: 'voicemail',
    error: expect.stringContaining('insufficient_quota'),
  });
  expect(call.transcript).toContain('Dana: Hi, my name is Dana Whitfield.');
});

test.concurrent(
  'a busy transfer brings the agent back, who knows it and can end the call',
  async () => {
    const number = '+13125550177';
    const line = await stack.newLine({
      agent: {
        tool_config: { tool_settings: { transfer_call: { numbers: [{ number, label: 'Desk' }] } } },
      },
    });
    stack.sandbox.twilio.setDestination({ number, answer: 'busy' });
    line.scriptModel({
      replies: [{ items: [{ phrase: 'noted' }, { tool: 'transfer_call', arguments: { number } }] }],
    });
    line.scriptModel({ replies: [{ items: [{ phrase: 'agent-goodbye' }, { tool: 'end_call' }] }] });
    const call = await line.call([]);

    expect(call).toMatchObject({ status: 'completed', end_reason: 'agent_hung_up' });
    expect(call.turns.at(-1)).toMatchObject({
      text: 'Thank you for calling. Goodbye.',
      cut_off: false,
    });
    expect(
      line
        .modelSessions()[1]
        .items.map(({ text }) => text)
        .join(),
    ).toContain('the line was busy');
  },
);
