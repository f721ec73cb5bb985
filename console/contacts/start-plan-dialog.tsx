import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { TemplateResource } from '../../domain/plans/template.js';
import { api } from '../api/client.js';
import { useAll } from '../api/queries.js';
import { SelectField } from '../ui/choice.js';
import { Dialog } from '../ui/dialog.js';
import { TextArea } from '../ui/field.js';
import { Form, FormActions } from '../ui/form.js';
import { Loaded } from '../ui/states.js';
import { useForm } from '../ui/use-form.js';

export function StartPlanDialog({
  contactId,
  onClose,
}: {
  contactId: string;
  onClose: () => void;
}): ReactNode {
  const query = useAll<TemplateResource>('/api/plan-templates');
  const data = query.data?.filter((template) => template.is_active);
  const form = useForm(
    { template_id: data?.[0]?.id ?? '', context: '' },
    ({ template_id, context }, key) =>
      api.post(
        '/api/plans',
        { contact_id: contactId, template_id, context: context.trim() || null },
        key,
      ),
    { changes: ['/api/plans', `/api/contacts/${contactId}`], onDone: onClose },
  );
  const empty = (
    <p>
      A plan starts from an active template, and there is none.{' '}
      <Link className="link" to="/plans/templates">
        Go to templates
      </Link>
    </p>
  );
  return (
    <Dialog title="Start a plan" onClose={onClose}>
      <Loaded query={{ ...query, data }} empty={empty}>
        {(templates) => (
          <Form form={form} label="Start a plan">
            <SelectField
              label="Template"
              options={templates.map(({ id, name }) => ({ value: id, label: name }))}
              {...form.bind('template_id')}
            />
            <TextArea
              label="Context"
              hint="Optional: what the agent should know of this case"
              {...form.bind('context')}
            />
            <FormActions submit="Start plan" onCancel={onClose} />
          </Form>
        )}
      </Loaded>
    </Dialog>
  );
}
