import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useCan } from '../access/session.js';
import { ButtonLink } from '../ui/button.js';
import { Page, PageTabs } from '../ui/page.js';

const TABS = [
  { to: '/plans', label: 'Inbox', end: true },
  { to: '/plans/all', label: 'All plans' },
  { to: '/plans/templates', label: 'Templates' },
];

export function PlansFrame({ children }: { children: ReactNode }): ReactNode {
  const add = useCan()('plans:edit') && (
    <ButtonLink to="/plans/templates/new" variant="primary" icon={Plus}>
      New template
    </ButtonLink>
  );
  return (
    <Page
      title="Plans"
      subtitle="Agents that follow up with a contact over days, by text and phone"
      actions={add}
    >
      <PageTabs label="Plans" tabs={TABS} />
      {children}
    </Page>
  );
}
