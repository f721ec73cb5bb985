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

export function Timeline({ events }: { events: PlanEventResource[] }): ReactNode {
  return (
    <ol className="timeline">
      {events.map(({ id, kind, summary, created_at }) => {
        const [label, Icon, tone] = KINDS[kind];
        return (
          <li key={id}>
            <span className="glyph" data-tone={tone}>
              <Icon />
            </span>
            <div className="grow">
              <p className="prose">{summary}</p>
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
