import type { ReactNode } from 'react';

export type Tone = 'neutral' | 'primary' | 'success' | 'warning' | 'danger';

interface BadgeProps {
  tone?: Tone;
  /** It has a pulsing dot. */
  live?: boolean;
  children: ReactNode;
}

export function Badge({ tone = 'neutral', live, children }: BadgeProps): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {live && <span className="dot pulsing" />}
      {children}
    </span>
  );
}
