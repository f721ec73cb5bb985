import type { ReactNode } from 'react';
import { api } from '../api/client.js';
import { TextArea } from '../ui/field.js';
import { Form, FormActions } from '../ui/form.js';
import { useForm } from '../ui/use-form.js';

const WORDS = {
  answer: { label: 'Your answer', submit: 'Send answer', variant: 'primary' },
  instruction: { label: 'Instruction', submit: 'Send instruction', variant: 'secondary' },
} as const;

/** Words for the planner. */
export function PlanInput({
  planId,
  kind,
}: {
  planId: string;
  kind: keyof typeof WORDS;
}): ReactNode {
  const { label, submit, variant } = WORDS[kind];
  const form = useForm({ text: '' }, (values) => api.post(`/api/plans/${planId}/input`, values), {
    changes: ['/api/plans'],
  });
  return (
    <Form form={form} label={submit}>
      <TextArea
        label={label}
        rows={2}
        hint="The agent reads this; the contact does not."
        {...form.bind('text')}
      />
      <FormActions submit={submit} variant={variant} />
    </Form>
  );
}
