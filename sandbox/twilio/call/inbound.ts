import type { Dial } from '../inputs.js';
import { numberInService, whyNoWebhook } from '../numbers.js';
import { runTwiml } from '../twiml/interpreter.js';
import { sendWebhook, target, warn } from '../webhooks.js';
import type { World } from '../world.js';
import { LiveCall } from './live-call.js';

/** A phone calls one of the accounts' numbers. */
export function dialIn(world: World, { from, to, fields, ...setup }: Dial): LiveCall {
  const number = numberInService(world, to);
  const call = new LiveCall(world, {
    ...setup,
    extraFields: fields,
    parties: {
      accountSid: number.accountSid,
      numberSid: number.sid,
      direction: 'inbound',
      from,
      to,
    },
  });
  call.ring();
  const obstacle = whyNoWebhook(number, 'voice');
  if (obstacle) {
    warn(call.state, { code: 11100, message: obstacle });
    call.hangUp('error');
    return call;
  }

  call.fallback = target(number.voiceFallbackUrl, number.voiceFallbackMethod);
  call.statusCallback = target(number.statusCallback, number.statusCallbackMethod);
  const voice = { kind: 'voice', url: number.voiceUrl ?? '', method: number.voiceMethod } as const;
  const { statusCallbacks } = call.faults;
  if (statusCallbacks === 'final_first') {
    const late = { ...voice, fields: call.fields() };
    call.hangUp('phone');
    call.alongside(call.callbacks.idle().then(() => sendWebhook(world, call.state, late)));
    return call;
  }
  call.run(async (signal) => {
    if (statusCallbacks === 'early') {
      call.statusEvents.push('ringing');
      call.report('ringing');
      await call.callbacks.idle();
    }
    await runTwiml(call, voice, signal);
  });
  return call;
}
