import type { Page } from 'playwright-core';
import { z } from 'zod';
import type { ApiClient } from '../../cli/client/api-client.js';
import { benchSettings } from '../settings.js';
import type { BenchStack } from '../stack.js';
import { launchChromium } from './chromium.js';

const invitationSchema = z.object({ url: z.string() });

/** A blank tab in a new browser, signed in as an admin of the organization of `api`. */
export async function signedInTab(stack: BenchStack, api: ApiClient): Promise<Page> {
  const wish = { email: 'sam@example.com', role: 'admin' };
  const link = new URL(
    invitationSchema.parse(await api.send('POST', '/api/invitations', wish)).url,
  );
  const browser = await launchChromium(benchSettings.PATH);
  stack.onRemove(() => browser.close());
  const page = await browser.newPage({
    baseURL: link.origin,
    viewport: { width: 1440, height: 900 },
  });
  const token = new URLSearchParams(link.hash.slice(1)).get('token');
  const data = { token, name: 'Sam Example', password: 'the password of a benchmark' };
  const reply = await page.request.post('/api/auth/join', { data });
  if (!reply.ok()) throw new Error(`Not signed in: ${await reply.text()}`);
  return page;
}

/**
 * Source for the page: a promise of the moment, by the machine's clock, at which `condition` first
 * holds. Watching from inside leaves out the time that Playwright's own polling takes.
 */
export function momentWhen(condition: string): string {
  return `new Promise((resolve, reject) => {
    const observer = new MutationObserver(() => {
      if (!(${condition})) return;
      observer.disconnect();
      resolve(Date.now());
    });
    observer.observe(document, { subtree: true, childList: true, characterData: true });
    setTimeout(() => reject(new Error('The page did not change within 30 s')), 30_000);
  })`;
}
