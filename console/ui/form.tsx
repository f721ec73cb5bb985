import { Check } from 'lucide-react';
import { createContext, use, useEffect, useRef, useState, type ReactNode } from 'react';
import type { FieldIssue } from '../../domain/errors.js';
import { ApiError } from '../api/client.js';
import { Button, type ButtonProps } from './button.js';
import { Notice } from './notice.js';
import type { FormStatus } from './use-form.js';

/** `names` holds the fields on screen, so that a complaint about any other is still shown. */
const FormContext = createContext<{ form: FormStatus; names: Set<string> } | null>(null);

function issuesOf(error: Error | null | undefined): FieldIssue[] {
  return error instanceof ApiError ? error.issues : [];
}

function isAbout({ path }: FieldIssue, name: string): boolean {
  return path === name || path.startsWith(`${name}.`);
}

export function useFieldError(name: string | undefined): string | undefined {
  const context = use(FormContext);
  const names = context?.names;
  useEffect(() => {
    if (name) names?.add(name);
    return () => void (name && names?.delete(name));
  }, [name, names]);
  return issuesOf(context?.form.error).find((issue) => name && isAbout(issue, name))?.message;
}

interface FormProps {
  form: FormStatus;
  label: string;
  /** For a person who may look but not change. */
  readOnly?: boolean;
  children: ReactNode;
}

export function Form({ form, label, readOnly, children }: FormProps): ReactNode {
  const [names] = useState(() => new Set<string>());
  const element = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (form.error) element.current?.querySelector<HTMLElement>('[aria-invalid=true]')?.focus();
  }, [form.error]);
  return (
    <FormContext value={{ form, names }}>
      <form
        ref={element}
        aria-label={label}
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          // React passes events up through a dialog's portal to the form that opened it.
          event.stopPropagation();
          form.submit();
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !(event.metaKey || event.ctrlKey)) return;
          event.preventDefault();
          event.stopPropagation();
          form.submit();
        }}
      >
        <fieldset className="stack" disabled={readOnly}>
          {children}
        </fieldset>
      </form>
    </FormContext>
  );
}

/** Whatever of the failure no field has shown. */
export function FormError(): ReactNode {
  const { form, names } = use(FormContext)!;
  if (!form.error) return null;
  const issues = issuesOf(form.error);
  const unshown = issues.filter((issue) => ![...names].some((name) => isAbout(issue, name)));
  if (issues.length > 0 && unshown.length === 0) return null;
  return <Notice tone="danger">{form.error.message}</Notice>;
}

interface FormActionsProps extends Pick<ButtonProps, 'variant' | 'icon' | 'small' | 'disabled'> {
  submit: string;
  onCancel?: () => void;
  children?: ReactNode;
}

export function FormActions({ submit, onCancel, children, ...look }: FormActionsProps): ReactNode {
  const { form } = use(FormContext)!;
  function cancel(): void {
    form.reset();
    onCancel?.();
  }
  return (
    <>
      <FormError />
      <div className="row">
        <Button type="submit" variant="primary" busy={form.isBusy} {...look}>
          {submit}
        </Button>
        {onCancel && (
          <Button small={look.small} onClick={cancel}>
            Cancel
          </Button>
        )}
        {children}
      </div>
    </>
  );
}

export function SavedMark({ form }: { form: FormStatus }): ReactNode {
  return (
    <span className="saved" role="status">
      {form.isSaved && (
        <>
          <Check /> Saved
        </>
      )}
    </span>
  );
}
