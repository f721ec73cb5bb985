import { useState, type ReactNode } from 'react';
import { TextArea, type Labelled } from './field.js';
import type { Bound } from './use-form.js';

function parse(text: string): unknown {
  try {
    return text.trim() ? JSON.parse(text) : undefined;
  } catch {
    return text;
  }
}

/** Text that is not JSON is passed on as it is, and the server says what it should have been. */
export function JsonField<Value>({
  value,
  onChange,
  ...field
}: Bound<Value> & Labelled): ReactNode {
  const [typed, setTyped] = useState<{ text: string; value: unknown }>();
  const stored = typeof value === 'string' ? value : (JSON.stringify(value, null, 2) ?? '');
  function change(text: string): void {
    const parsed = parse(text);
    setTyped({ text, value: parsed });
    onChange(parsed as Value);
  }
  return (
    <TextArea
      {...field}
      className="mono"
      rows={4}
      spellCheck={false}
      value={typed && typed.value === value ? typed.text : stored}
      onChange={change}
    />
  );
}
