import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { ActivePlans } from '../../domain/plans/resources.js';
import { useResource } from '../api/queries.js';
import { bannerState } from './banner-state.js';

/** Tells whoever is about to text a contact that an agent already is. */
export function Banner({ contactId }: { contactId: string }): ReactNode {
  const { data } = useResource<ActivePlans>(`/api/contacts/${contactId}/active-plans`);
  const state = data && bannerState(data);
  if (!state) return null;
  return (
    <div className="banner" role="status" aria-label="Active plans" data-state={state.tone}>
      <p className="row nowrap">
        <span className={state.tone === 'working' ? 'dot pulsing' : 'dot'} />
        <strong>{state.message}</strong>
      </p>
      {data.can_view_plans && (
        <ul>
          {data.plans.map(({ id, template_id, template_name }) => (
            <li key={id}>
              <Link to={template_id ? `/plans/templates/${template_id}` : `/plans/${id}`}>
                {template_name}
              </Link>
              <Link className="link" to={`/plans/${id}`}>
                View plan →
              </Link>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
