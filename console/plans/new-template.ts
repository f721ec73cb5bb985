import type { PlanDefinition } from '../../domain/plans/template.js';

/** What the form starts from. A test holds it to the server's defaults. */
export const NEW_TEMPLATE: PlanDefinition = {
  name: '',
  instructions: '',
  trigger: 'manual',
  start_condition: null,
  auto_approve: false,
  autopilot: false,
  re_enrollment_policy: 'multiple',
  actions: ['send_sms'],
  agent_id: null,
  knowledge_base_ids: [],
  sender_phone_number_id: null,
  purpose: 'informational',
  send_window: { start: '09:00', end: '20:00' },
  limits: { max_days: 30, max_turns: 50, max_sends: 20, max_unanswered: 5, max_cost_usd: 5 },
  is_active: true,
};
