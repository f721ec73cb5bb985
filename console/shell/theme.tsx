import { Monitor, Moon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/button.js';
import { readPreference, usePreference } from '../ui/preference.js';

const THEMES = {
  system: { icon: Monitor, next: 'light' },
  light: { icon: Sun, next: 'dark' },
  dark: { icon: Moon, next: 'system' },
};

export function applyStoredTheme(): void {
  document.documentElement.dataset.theme = readPreference('theme') ?? 'system';
}

export function ThemeButton(): ReactNode {
  const [stored, store] = usePreference('theme');
  const theme = stored === 'light' || stored === 'dark' ? stored : 'system';
  const { icon, next } = THEMES[theme];
  function change(): void {
    store(next);
    document.documentElement.dataset.theme = next;
  }
  return <IconButton label={`Theme: ${theme}. Change to ${next}`} icon={icon} onClick={change} />;
}
