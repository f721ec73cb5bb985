import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import type { Figure } from '../figure.js';
import type { BenchStack } from '../stack.js';
import { signedInTab } from './visit.js';

const MOST_KB = 250;

export async function consoleSize(newStack: () => BenchStack): Promise<Figure[]> {
  const stack = newStack();
  const page = await signedInTab(stack, (await stack.start()).api);
  const figure = async (name: string, path: string, atMost?: number): Promise<Figure> => ({
    label: `${name}, gzipped JavaScript`,
    value: await scriptKb(page, path, name),
    unit: 'KB',
    atMost,
  });
  return [
    await figure('Sign in', '/sign-in', MOST_KB),
    await figure('Home', '/', MOST_KB),
    await figure('Calls', '/calls'),
    await figure('Contacts', '/contacts'),
    await figure('Settings', '/settings/organization'),
  ];
}

/** Every script that the page asks for until the network is quiet, cached or not. */
async function scriptKb(page: Page, path: string, heading: string): Promise<number> {
  await page.goto(path, { waitUntil: 'networkidle' });
  await page.getByRole('heading', { name: heading, exact: true }).waitFor();
  const fetched = await page.evaluate<string[]>(
    `performance.getEntriesByType('resource').map(({ name }) => name)`,
  );
  const scripts = [...new Set(fetched)].filter((url) => url.endsWith('.js'));
  if (scripts.length === 0) throw new Error(`${path} loaded no script`);
  let bytes = 0;
  for (const url of scripts) bytes += gzipSync(await (await page.request.get(url)).body()).length;
  return bytes / 1024;
}
