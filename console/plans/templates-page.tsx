import { ClipboardList } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { TemplateResource } from '../../domain/plans/template.js';
import { useList } from '../api/queries.js';
import { Badge } from '../ui/badge.js';
import { Card } from '../ui/card.js';
import { Empty, Paged } from '../ui/states.js';
import { Table, type Column } from '../ui/table.js';
import { TRIGGERS } from './plan-labels.js';
import { PlansFrame } from './plans-frame.js';

const COLUMNS: Column<TemplateResource>[] = [
  {
    heading: 'Template',
    kind: 'main',
    cell: ({ id, name, instructions }) => (
      <>
        <Link className="row-link truncate" to={`/plans/templates/${id}`}>
          {name}
        </Link>
        <span className="hint truncate">{instructions.slice(0, 300)}</span>
      </>
    ),
  },
  { heading: 'Starts', kind: 'wide', cell: ({ trigger }) => TRIGGERS[trigger] },
  {
    heading: 'Sends',
    kind: 'wide',
    cell: ({ autopilot }) => (autopilot ? 'On autopilot' : 'After approval'),
  },
  {
    heading: 'Status',
    cell: ({ is_active }) =>
      is_active ? <Badge tone="success">Active</Badge> : <Badge>Off</Badge>,
  },
];

export default function TemplatesPage(): ReactNode {
  const templates = useList<TemplateResource>('/api/plan-templates');
  const empty = (
    <Empty icon={ClipboardList} title="No templates yet">
      A template is a goal in plain words, such as “get the missed visit rebooked”, with the limits
      that an agent must keep to.
    </Empty>
  );
  return (
    <PlansFrame>
      <Card flush>
        <Paged query={templates} empty={empty}>
          {(rows) => <Table label="Templates" rows={rows} columns={COLUMNS} />}
        </Paged>
      </Card>
    </PlansFrame>
  );
}
