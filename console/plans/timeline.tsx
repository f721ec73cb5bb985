import {
  AlarmClock,
  CircleDot,
  Flag,
  MessageSquare,
  Phone,
  Send,
  Shield,
  Sparkles,
  User,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlanEventResource } from '../../domain/plans/resources.js';
import type { Tone } from '../ui/badge.js';
import { formatDateTime } from '../ui/format.js';
import { withLocalTimes } from './event-summary.js';
import { PLAN_LABELS } from './plan-labels.js';
import './plans.css';

const KINDS: Record<PlanEventResource['kind'], [label: string, LucideIcon, Tone]> = {
  launched: ['Launched', Flag, 'neutral'],
  wake: ['Woke up', AlarmClock, 'neutral'],
  decision: ['Decision', Sparkles, 'primary'],
  guard: ['Guard', Shield, 'warning'],
  send: ['Outreach', Send, 'success'],
  reply: ['Reply', MessageSquare, 'success'],
  call: ['Call', Phone, 'success'],
  human: ['Staff', User, 'primary'],
  state: ['Status', CircleDot, 'neutral'],
};

function wordsOf({ kind, summary }: PlanEventResource): string {
  if (kind === 'reply' || kind === 'human') return summary;
  const status = Object.entries(PLAN_LABELS).find(([name]) => summary.startsWith(name));
  return withLocalTimes(
    kind === 'state' && status ? summary.replace(status[0], status[1].label) : summary,
  );
}

export function Timeline({ events }: { events: PlanEventResource[] }): ReactNode {
  return (
    <ol className="timeline">
      {events.map((event) => {
        const { id, kind, data, created_at } = event;
        const [label, Icon, tone] = KINDS[kind];
        return (
          <li key={id}>
            <span className="glyph" data-tone={data.verdict === 'allow' ? 'neutral' : tone}>
              <Icon />
            </span>
            <div className="grow">
              <p className="prose">{wordsOf(event)}</p>
              <p className="hint">
                {label} · <time dateTime={created_at}>{formatDateTime(created_at)}</time>
              </p>
            </div>
          </li>
        );
      })}
    </ol>
  );
}
