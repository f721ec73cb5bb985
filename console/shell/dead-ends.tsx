import { Compass, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, ButtonLink } from '../ui/button.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';

export function NoSuchPage(): ReactNode {
  return (
    <Page title="Page not found">
      <Empty
        icon={Compass}
        title="There is nothing at this address"
        action={<ButtonLink to="/">Go to Home</ButtonLink>}
      />
    </Page>
  );
}

/** Most often a page's code could not be fetched: the server is away, or has been upgraded. */
export function BrokenPage(): ReactNode {
  return (
    <div role="alert">
      <Empty
        icon={TriangleAlert}
        title="This page could not be shown"
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        The connection may be down, or Ringback may have been updated since you opened it.
      </Empty>
    </div>
  );
}
