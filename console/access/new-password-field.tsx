import type { ReactNode } from 'react';
import { TextField } from '../ui/field.js';
import type { Bound } from '../ui/use-form.js';

export function NewPasswordField(props: Bound<string> & { label?: string }): ReactNode {
  return (
    <TextField
      label="Password"
      type="password"
      autoComplete="new-password"
      hint="At least 10 characters"
      {...props}
    />
  );
}
