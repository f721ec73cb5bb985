import { Check, Pause, Play, Square, X, Zap, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlanResource } from '../../domain/plans/resources.js';
import { isLive, transition, type Move } from '../../domain/plans/state.js';
import { useCan } from '../access/session.js';
import { api } from '../api/client.js';
import { useAction } from '../api/use-action.js';
import { Button } from '../ui/button.js';
import { ConfirmButton } from '../ui/dialog.js';
import { FieldError } from '../ui/field.js';

const COMMANDS: { path: string; move: Move; label: string; icon: LucideIcon }[] = [
  { path: 'approve', move: { type: 'approve' }, label: 'Approve and start', icon: Check },
  { path: 'resume', move: { type: 'resume', request: null }, label: 'Resume', icon: Play },
  { path: 'run-now', move: { type: 'run_now' }, label: 'Run now', icon: Zap },
  { path: 'pause', move: { type: 'pause', by: 'staff' }, label: 'Pause', icon: Pause },
];
const changes = ['/api/plans'];

/** The commands that the plan's own state machine allows now. */
export function PlanControls({ plan }: { plan: PlanResource }): ReactNode {
  const send = (command: string): Promise<unknown> => api.put(`/api/plans/${plan.id}/${command}`);
  const action = useAction(send, { changes });
  if (!useCan()('plans:control') || !isLive(plan)) return null;
  const isUnstarted = plan.status === 'PendingReview';
  return (
    <>
      {COMMANDS.filter(({ move }) => transition(plan.state, move, 0)).map(
        ({ path, label, icon }) => (
          <Button
            key={path}
            icon={icon}
            variant={isUnstarted ? 'primary' : 'secondary'}
            busy={action.isPending && action.variables === path}
            onClick={() => action.mutate(path)}
          >
            {label}
          </Button>
        ),
      )}
      <ConfirmButton
        label={isUnstarted ? 'Reject' : 'Stop'}
        icon={isUnstarted ? X : Square}
        title="Stop this plan?"
        confirm="Stop plan"
        run={() => send('stop')}
        changes={changes}
      >
        It will send nothing more, and cannot be resumed.
      </ConfirmButton>
      <FieldError>{action.error?.message}</FieldError>
    </>
  );
}
