import { API_KEY } from './stack.js';

/** Scrapes a process once, and gives its unlabelled metrics by name. */
export async function readMetrics(url: string): Promise<(name: string) => number> {
  const headers = { authorization: `Bearer ${API_KEY}` };
  const metrics = await (await fetch(`${url}/metrics`, { headers })).text();
  return (name) => Number(new RegExp(`^${name} (.+)$`, 'm').exec(metrics)?.[1]);
}
