import type { RingbackEvent } from '../../domain/events.js';
import { isAllowed, type Permission, type Principal } from '../../domain/permissions.js';
import { redactPlan } from '../../domain/plans/redaction.js';

export const EVENT_PERMISSIONS: Permission[] = [
  'calls:view',
  'contacts:view',
  'plans:view',
  'memory:view',
];

/** What this principal may see of one of its organization's events. */
export function visiblePart(event: RingbackEvent, principal: Principal): RingbackEvent | null {
  switch (event.event_type) {
    case 'call.started':
    case 'call.turn':
    case 'call.ended':
    case 'call.processed':
      return isAllowed(principal, 'calls:view') ? event : null;
    case 'message.received':
    case 'message.status':
      return isAllowed(principal, 'contacts:view') ? event : null;
    case 'recording.updated':
      return isAllowed(principal, 'memory:view') ? event : null;
    case 'plan.created':
    case 'plan.state.changed':
      if (isAllowed(principal, 'plans:view')) return event;
      if (!isAllowed(principal, 'contacts:view')) return null;
      return { ...event, payload: redactPlan(event.payload) };
    default:
      // Whoever adds an event must decide above who sees it. One from a newer process is withheld.
      event satisfies never;
      return null;
  }
}
