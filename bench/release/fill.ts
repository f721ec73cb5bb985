import { phraseMulaw } from '../../sandbox/phrases/index.js';
import type { ScriptStep } from '../../sandbox/twilio/index.js';
import type { Business } from '../business.js';
import type { Cluster } from '../cluster.js';
import { alwaysAnswer, sendSms, waitUntil } from '../planner-script.js';
import { until } from '../stack.js';

const CALLER = '+12025550143';
const LISTEN: ScriptStep = { do: 'wait_for_reply', quietMs: 700 };

/** A little of everything that a user stores. Add to it whatever a new table holds. */
export async function fill({ sandbox }: Cluster, business: Business): Promise<void> {
  const { api } = business;
  const baseId = await business.create('/api/knowledge-bases', { title: 'Practice' });
  const hours = { title: 'Hours', content: 'We open at eight on weekdays.' };
  await business.create(`/api/knowledge-bases/${baseId}/documents`, hours);
  const tool = {
    name: 'book',
    description: 'Books a visit',
    url: 'https://tools.example.com/book',
    parameters: { type: 'object' },
    headers: { 'X-Key': 'a sample key' },
  };
  await api.send('PUT', `/api/agents/${business.agentId}`, {
    knowledge_base_ids: [baseId],
    tool_config: { tool_settings: { http: [tool] } },
  });

  const phones = [{ phone_number: CALLER }];
  const contact = { id: await business.create('/api/contacts', { phones }), number: CALLER };
  const path = `/api/contacts/${contact.id}`;
  await business.create(`${path}/consents`, { channel: 'sms', level: 'express' });
  const script = (['introduction', 'preference'] as const).flatMap((phrase): ScriptStep[] => [
    LISTEN,
    { do: 'say', audio: phraseMulaw(phrase) },
  ]);
  script.push(LISTEN, { do: 'hang_up' });
  const { sid } = sandbox.twilio.dial({ from: CALLER, to: business.number, script, speed: 3 });
  await business.processedCall(sid);
  await sandbox.twilio.text({ from: CALLER, to: business.number, body: 'Is Tuesday free?' });
  await sandbox.twilio.text({ from: '+12025550188', to: business.number, body: 'STOP' });

  await api.send('POST', '/v1/calls/end', {
    call_id: 'on-another-platform',
    identity_hints: { ani: CALLER, external_ids: { crm: 'C-17' } },
    intent: 'reschedule',
    intent_status: 'open',
    variables: { last_topic: 'Moving the Friday visit' },
  });
  await business.create('/api/invitations', { email: 'sam@example.com', role: 'member' });
  const webhook = { url: 'https://hooks.example.com/', events: ['call.ended'], enabled: false };
  await business.create('/api/webhooks', webhook);

  alwaysAnswer(sandbox, '', [sendSms('Shall we find you a new time?'), waitUntil()]);
  await business.launch(await business.addTemplate(), contact);
  await until('the plan to sleep', () => business.countAsleep());
}
