import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { routes } from '../../api/routes/index.js';
import { PERMISSIONS } from '../../domain/permissions.js';
import { ApiClient, useTestApi, type Tenant } from '../support/api.js';

const api = useTestApi();
let tenant: Tenant;
beforeAll(async () => {
  tenant = await api.newTenant();
});

describe.each(routes.filter(({ permission }) => permission !== 'authenticated'))(
  '$method $path',
  ({ method, path, permission }) => {
    const withIds = (id: string) => path.replace(/\{\w+\}/g, id);

    test('needs a key, and needs its permission and no other', async () => {
      const others = PERMISSIONS.filter((other) => other !== permission);
      const isAdminRoute = permission === 'super_admin';
      const clients = [
        api.anonymous,
        new ApiClient(api.url, 'rb_unknown'),
        await tenant.withKey(isAdminRoute ? {} : { permissions: others, isSuperAdmin: true }),
        await tenant.withKey(
          isAdminRoute ? { permissions: [], isSuperAdmin: true } : { permissions: [permission] },
        ),
      ];
      // The unknown parameter stops the allowed request just past the check, so that it changes nothing.
      const target = `${withIds(randomUUID())}?colour=red`;
      const replies = await Promise.all(clients.map((client) => client.send(method, target)));
      expect(replies.map((reply) => reply.status)).toEqual([401, 401, 403, 400]);
      expect(replies[3]!.body.message).toContain('colour: Unknown query parameter');
    });

    if (path.includes('{')) {
      test('gives 404 for an id that is no UUID', async () => {
        for (const id of ['42', '%00', '%E0%A4%A']) {
          expect((await tenant.send(method, withIds(id))).status).toBe(404);
        }
      });
    }
  },
);

test("no route reaches another organization's rows, by id or in a list", async () => {
  const owner = await api.newTenant();
  const contact = await owner.create('/api/contacts', { phones: [{ phone_number: '2025550100' }] });
  const note = await owner.create(`/api/contacts/${contact.id}/notes`, { content: 'Private' });
  const call = await api.db.call.create({
    data: {
      organizationId: owner.organizationId,
      direction: 'inbound',
      toNumber: '+12025550101',
      settings: {},
      endedAt: new Date(0),
    },
  });
  const ids: Record<string, string> = {
    calls: call.id,
    agents: (await owner.create('/api/agents', { name: 'Ava', prompt: 'Help.' })).id,
    'phone-numbers': (await owner.create('/api/phone-numbers', { phone_number: '2025550101' })).id,
    'api-keys': (await owner.create('/api/api-keys', { name: 'CI' })).id,
    contacts: contact.id,
    phones: contact.phones[0].id,
    notes: note.id,
  };
  const newChildren: Record<string, object> = {
    phones: { phone_number: '2025550102' },
    notes: { content: 'Planted' },
    messages: { body: 'Planted' },
    merge: { from_contact_id: randomUUID() },
    transfer: { phone_number: '2025550102' },
    'sandbox-texts': { body: 'Planted' },
    consents: { channel: 'sms', level: 'written' },
  };
  const stranger = await api.newTenant();
  const ownContact = await stranger.create('/api/contacts', {});
  const covered = routes.filter(({ path }) => path.split('/')[2]! in ids);
  expect(covered.length).toBeGreaterThan(20);

  for (const route of covered) {
    const path = route.path.replace(/([\w-]+)\/\{\w+\}/g, (_, name) => `${name}/${ids[name]}`);
    if (path !== route.path) {
      const body = route.method === 'post' ? newChildren[path.split('/').at(-1)!] : undefined;
      const underOwnContact =
        route.path.endsWith('_id}') && path.replace(contact.id, ownContact.id);
      for (const target of underOwnContact ? [path, underOwnContact] : [path]) {
        const { status } = await stranger.send(route.method, target, body);
        expect([route.method, route.path, status]).toEqual([route.method, route.path, 404]);
      }
    } else if (route.method === 'get') {
      const listed = JSON.stringify((await stranger.get(path)).body);
      for (const id of Object.values(ids)) expect(listed).not.toContain(id);
    }
  }
  await stranger.put(`/api/contacts/${contact.id}`, { first_name: 'Mallory' });
  expect((await owner.get(`/api/contacts/${contact.id}`)).body).toEqual(contact);
});
