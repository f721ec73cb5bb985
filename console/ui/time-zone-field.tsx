import { useId, type ReactNode } from 'react';
import { TextField } from './field.js';

const ZONES = Intl.supportedValuesOf('timeZone');

interface TimeZoneFieldProps {
  name: string;
  value: string | null;
  hint?: string;
  onChange: (value: string) => void;
}

export function TimeZoneField(props: TimeZoneFieldProps): ReactNode {
  const list = useId();
  return (
    <>
      <TextField label="Time zone" placeholder="America/New_York" list={list} {...props} />
      <datalist id={list}>
        {ZONES.map((zone) => (
          <option key={zone} value={zone} />
        ))}
      </datalist>
    </>
  );
}
