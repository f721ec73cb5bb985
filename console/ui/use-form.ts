import { useState } from 'react';
import { useAction, type ActionOptions } from '../api/use-action.js';

export interface Bound<Value> {
  /** The field's path in the request, by which the server's complaint finds it. */
  name: string;
  value: Value;
  onChange: (value: Value) => void;
}

export interface FormStatus {
  error: Error | null;
  isBusy: boolean;
  isDirty: boolean;
  isSaved: boolean;
  submit: () => void;
  /** Clears the error and restores the values. */
  reset: () => void;
}

export interface FormState<Values> extends FormStatus {
  values: Values;
  set: (changes: Partial<Values>) => void;
  bind: <Name extends keyof Values & string>(name: Name) => Bound<Values[Name]>;
}

/** Binds the fields of an object that is itself a field. */
export function within<Values>({
  name,
  value,
  onChange,
}: Bound<Values>): FormState<Values>['bind'] {
  return (field) => ({
    name: `${name}.${field}`,
    value: value[field],
    onChange: (next) => onChange({ ...value, [field]: next }),
  });
}

// crypto.randomUUID is missing from a page that is served over plain HTTP.
function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/**
 * Only edits are held, over `saved`: fresh data from the server shows in untouched fields and
 * never overwrites typing. `send` gets an idempotency key that is the same until the next edit.
 */
export function useForm<Values extends object, Result>(
  saved: Values,
  send: (values: Values, idempotencyKey: string) => Promise<Result>,
  options: ActionOptions<Result> = {},
): FormState<Values> {
  const [edits, setEdits] = useState<Partial<Values>>({});
  const [key, setKey] = useState(newKey);
  const values = { ...saved, ...edits };
  const action = useAction(
    async (sent: Partial<Values>) => [await send(values, key), sent] as const,
    {
      changes: options.changes,
      onDone([result, sent]) {
        // What was typed while the request was on its way is not saved yet.
        setEdits((now) => (now === sent ? {} : now));
        setKey(newKey());
        return options.onDone?.(result);
      },
    },
  );
  function set(changes: Partial<Values>): void {
    setEdits((now) => ({ ...now, ...changes }));
    setKey(newKey());
  }
  const isDirty = Object.entries(edits).some(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(saved[name as keyof Values]),
  );
  return {
    values,
    set,
    bind: (name) => ({
      name,
      value: values[name],
      onChange: (value) => set({ [name]: value } as unknown as Partial<Values>),
    }),
    error: action.error,
    isBusy: action.isPending,
    isDirty,
    isSaved: action.isSuccess && !isDirty,
    submit: () => !action.isPending && action.mutate(edits),
    reset() {
      setEdits({});
      action.reset();
    },
  };
}
