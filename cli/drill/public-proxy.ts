import { randomUUID } from 'node:crypto';
import { messageOf } from '../../domain/errors.js';
import { LoadBalancer } from '../../sandbox/proxy.js';
import { DEFAULT_PORT } from '../settings.js';
import { UserError } from '../user-error.js';
import type { DrillRun } from './rig.js';

/** Several, as an address that is shared with a deployment would bring only some of them here. */
const KNOCKS = 8;
const KNOCK_TIMEOUT_MS = 10_000;

/** The proxy on PORT, serving only Twilio's routes, once PUBLIC_URL is known to lead to it alone. */
export async function openPublicProxy(run: DrillRun, publicUrl: string): Promise<LoadBalancer> {
  const { HOST: host, PORT: port = DEFAULT_PORT } = run.settings;
  const knock = `/twilio/drill-${randomUUID()}`;
  let arrived = 0;
  const onRequest = (path: string): void => {
    if (path === knock) arrived++;
  };
  const proxy = await LoadBalancer.start({ host, port, onlyUnder: '/twilio/', onRequest }).catch(
    (error: NodeJS.ErrnoException) => {
      throw new UserError(
        error.code === 'EADDRINUSE'
          ? `PORT ${port} is taken. Give the drill a PORT and a PUBLIC_URL of its own.`
          : `Cannot listen on HOST ${host} and PORT ${port}: ${messageOf(error)}`,
      );
    },
  );
  run.teardown.add(() => proxy.close());

  const signal = AbortSignal.timeout(KNOCK_TIMEOUT_MS);
  await Promise.allSettled(
    Array.from({ length: KNOCKS }, () =>
      fetch(publicUrl + knock, { method: 'POST', redirect: 'manual', signal }),
    ),
  );
  if (arrived >= KNOCKS) return proxy;
  throw new UserError(
    `PUBLIC_URL must lead to PORT ${port} here and nowhere else, but ${arrived} of ${KNOCKS} requests to ${publicUrl} arrived. Nothing was changed.`,
  );
}
