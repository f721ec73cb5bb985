import type { ReactNode } from 'react';
import { Page } from '../ui/page.js';
import { RangePicker, Report } from './report.js';

export default function CostsPage(): ReactNode {
  return (
    <Page
      title="Costs"
      subtitle="What the models and Twilio cost, across all organizations"
      actions={<RangePicker />}
    >
      <Report path="/api/admin/ai-costs" byOrganization />
    </Page>
  );
}
