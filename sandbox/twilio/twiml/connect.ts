import { MediaStream } from '../call/media-stream.js';
import { followAction, type Instructions, type Scope } from './scope.js';
import type { VerbOf } from './verbs.js';

export async function connect(
  scope: Scope,
  verb: VerbOf<'Connect'>,
): Promise<Instructions | undefined> {
  const { call, signal } = scope;
  const stream = new MediaStream(call, verb.stream);
  await stream.run(signal);
  call.phone.start();
  if (stream.state.status === 'failed') {
    const { onBrokenStream } = call.faults;
    if (onBrokenStream === 'hang_up') call.hangUp('error');
    if (onBrokenStream === 'hold') await call.line.sleep(Infinity, signal);
    if (signal.aborted) return undefined;
  }
  return followAction(scope, verb);
}
