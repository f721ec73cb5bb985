import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from './button.js';
import type { Bound } from './use-form.js';

interface RowsFieldProps<Row> extends Bound<Row[]> {
  /** One row, as in "Add number". */
  noun: string;
  blank: Row;
  children: (row: Bound<Row>) => ReactNode;
}

/** A list in a form, to which rows can be added. */
export function RowsField<Row>({
  name,
  value,
  onChange,
  noun,
  blank,
  children,
}: RowsFieldProps<Row>): ReactNode {
  return (
    <div className="stack tight">
      {value.map((row, index) => (
        <div
          key={index}
          className="inset row nowrap top"
          role="group"
          aria-label={`${noun} ${index + 1}`}
        >
          <div className="grow stack tight">
            {children({
              name: `${name}.${index}`,
              value: row,
              onChange: (next) => onChange(value.with(index, next)),
            })}
          </div>
          <IconButton
            label={`Remove ${noun} ${index + 1}`}
            icon={Trash2}
            onClick={() => onChange(value.toSpliced(index, 1))}
          />
        </div>
      ))}
      <div>
        <Button small icon={Plus} onClick={() => onChange([...value, blank])}>
          Add {noun}
        </Button>
      </div>
    </div>
  );
}
