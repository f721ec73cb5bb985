import type { ReactNode } from 'react';
import type { PlanResource } from '../../domain/plans/resources.js';
import { useCan } from '../access/session.js';
import { DraftReview } from './draft-review.js';
import { PlanControls } from './plan-controls.js';
import { PlanInput } from './plan-input.js';
import './plans.css';

export function contextOf({ context }: PlanResource): string | null {
  return context === null || typeof context === 'string'
    ? context
    : JSON.stringify(context, null, 2);
}

/** What a plan wants of a person, with the means to give it. */
export function PlanRequest({ plan }: { plan: PlanResource }): ReactNode {
  const mayDecide = useCan()('plans:control');
  const { id, state, actions, template } = plan;
  if (state.status === 'PendingReview') {
    return (
      <>
        <div className="stack tight">
          <span className="hint">Wants to start on this goal</span>
          <p className="prose clamped">{template.instructions}</p>
          {plan.context && <p className="prose clamped muted">{contextOf(plan)}</p>}
        </div>
        <div className="row">
          <PlanControls plan={plan} />
        </div>
      </>
    );
  }
  if (state.status !== 'AwaitingInput') return null;
  if ('question' in state) {
    return (
      <>
        <div className="stack tight">
          <span className="hint">The agent asks</span>
          <p className="draft prose">{state.question}</p>
        </div>
        {mayDecide && <PlanInput planId={id} kind="answer" />}
      </>
    );
  }
  const draft = actions.find((action) => action.id === state.action_id);
  return draft && <DraftReview key={draft.id} planId={id} draft={draft} />;
}
