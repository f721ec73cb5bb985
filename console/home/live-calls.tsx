import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { CallResource } from '../../domain/call-resource.js';
import { joinLists } from '../api/joined-lists.js';
import { useList } from '../api/queries.js';
import { CallLength, partyOf } from '../calls/call-labels.js';
import { Badge } from '../ui/badge.js';
import { Card } from '../ui/card.js';
import { Nothing, Paged } from '../ui/states.js';

export function LiveCalls(): ReactNode {
  const calls = joinLists([
    useList<CallResource>('/api/calls', { status: 'ringing', limit: 10 }),
    useList<CallResource>('/api/calls', { status: 'in_progress', limit: 10 }),
  ]);
  return (
    <Card title="Live calls" flush>
      <Paged query={calls} empty={<Nothing>Nobody is on the line.</Nothing>}>
        {(rows) => (
          <ul className="rows">
            {rows.map((call) => (
              <li key={call.id} className="row nowrap">
                <div className="grow">
                  <Link className="row-link truncate" to={`/calls/${call.id}`}>
                    {partyOf(call)}
                  </Link>
                  <span className="hint truncate">
                    {call.settings.agent && `With ${call.settings.agent.name}`}
                  </span>
                </div>
                <Badge tone="primary" live>
                  {call.status === 'ringing' ? 'Ringing' : <CallLength call={call} />}
                </Badge>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
