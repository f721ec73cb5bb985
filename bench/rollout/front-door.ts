import { once } from 'node:events';
import { request } from 'node:https';
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Count } from '../chaos/scenario.js';
import type { Layout } from './layout.js';

/** Each of these is /metrics to Express. */
const METRICS_PATHS = ['/metrics', '/metrics/', '/METRICS', '/metrics?a=b'];
const PAGES = ['/', '/docs', '/openapi.json', '/readyz'];

/** What the proxy lets through, to someone who holds a super-admin's key. */
export async function tryFrontDoor({ url, apiKey }: Layout): Promise<Count[]> {
  const headers = { authorization: `Bearer ${apiKey}` };
  const countServed = async (paths: string[]): Promise<number> => {
    const replies = paths.map(async (path) => {
      const asking = once(request(url + path, { headers }).end(), 'response');
      const [response] = (await asking) as [IncomingMessage];
      return Number(response.resume().statusCode) < 400;
    });
    return (await Promise.all(replies)).filter(Boolean).length;
  };
  const events = new WebSocket(`${url.replace('https', 'wss')}/api/realtime`, { headers });
  const opened = await once(events, 'open').catch(() => null);
  events.terminate();
  return [
    {
      label: 'Ways to /metrics through the proxy',
      value: await countServed(METRICS_PATHS),
      atMost: 0,
    },
    { label: 'Pages served through it', value: await countServed(PAGES), atLeast: PAGES.length },
    { label: 'Event sockets opened through it', value: opened ? 1 : 0, atLeast: 1 },
  ];
}

/** A client that never tries twice. It writes, since a proxy would repeat a read by itself. */
export async function keepAsking({ api }: Layout, over: AbortSignal): Promise<Count[]> {
  let [sent, failed] = [0, 0];
  for (; !over.aborted; await sleep(100)) {
    await api
      .send('PUT', '/api/organization', { name: `Elm Dental ${++sent}` })
      .catch(() => failed++);
  }
  return [
    { label: 'API requests meanwhile', value: sent },
    { label: 'API requests that failed', value: failed, atMost: 0 },
  ];
}
