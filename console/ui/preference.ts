import { useState } from 'react';

export function readPreference(name: string): string | null {
  try {
    return localStorage.getItem(`ringback-${name}`);
  } catch {
    return null;
  }
}

/** A choice that this browser remembers. */
export function usePreference(name: string): [string | null, (value: string) => void] {
  const [value, setValue] = useState(() => readPreference(name));
  function choose(chosen: string): void {
    setValue(chosen);
    try {
      localStorage.setItem(`ringback-${name}`, chosen);
    } catch {
      // The browser's settings forbid storage, so the choice lasts as long as the page.
    }
  }
  return [value, choose];
}
