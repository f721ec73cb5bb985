import { useEffect, useState, type ReactNode } from 'react';
import { formatClock, formatDate, formatDateTime } from './format.js';

const RELATIVE = new Intl.RelativeTimeFormat('en', { style: 'short' });

function useNow(everyMs: number): number {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return Date.now();
}

function describe(time: string, nowMs: number): string {
  const minutes = Math.round((Date.parse(time) - nowMs) / 60_000);
  const hours = Math.round(minutes / 60);
  if (minutes === 0) return 'just now';
  if (Math.abs(minutes) < 60) return RELATIVE.format(minutes, 'minute').replace('.', '');
  if (Math.abs(hours) < 24) return RELATIVE.format(hours, 'hour').replace('.', '');
  if (Math.abs(hours) < 7 * 24) return RELATIVE.format(Math.round(hours / 24), 'day');
  return formatDate(time);
}

/** Relative within a week, with the exact time on hover. */
export function Time({ at }: { at: string }): ReactNode {
  return (
    <time dateTime={at} title={formatDateTime(at)}>
      {describe(at, useNow(30_000))}
    </time>
  );
}

export function Elapsed({ since }: { since: string }): ReactNode {
  return <span className="numeric">{formatClock((useNow(1000) - Date.parse(since)) / 1000)}</span>;
}
