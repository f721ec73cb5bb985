import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { PlanResource } from '../../domain/plans/resources.js';
import { useList } from '../api/queries.js';
import { PlanStatusBadge } from '../plans/plan-labels.js';
import { Card } from '../ui/card.js';
import { Nothing, Paged } from '../ui/states.js';

export function PlansCard({ contactId }: { contactId: string }): ReactNode {
  const query = useList<PlanResource>('/api/plans', { contact_id: contactId, limit: 5 });
  return (
    <Card title="Plans" flush>
      <Paged query={query} empty={<Nothing>No plan has run for this contact.</Nothing>}>
        {(plans) => (
          <ul className="rows">
            {plans.map(({ id, template_name, status }) => (
              <li key={id} className="row nowrap">
                <Link className="row-link truncate grow" to={`/plans/${id}`}>
                  {template_name}
                </Link>
                <PlanStatusBadge status={status} />
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
