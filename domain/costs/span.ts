import { DAY_MS } from '../durations.js';
import type { TimeRange } from './report.js';

const RANGE_DAYS = { Last7Days: 7, Last30Days: 30, Last90Days: 90 } as const;
const MOST_DAILY_BUCKETS = 90;

/** Whole UTC days, the last of which is today. */
export interface Span {
  label: string;
  days: number;
  start: Date;
  /** The midnight after today. */
  end: Date;
  /** Of the equal span before. */
  previousStart: Date;
  unit: 'day' | 'month';
  buckets: string[];
}

/** `since` is when the first money was spent, and matters only to `AllTime`. */
export function spanOf(range: TimeRange, now: Date, since: Date | null): Span {
  const dayOf = (time: Date): number => Math.floor(time.getTime() / DAY_MS);
  const today = dayOf(now);
  const days =
    range === 'AllTime' ? Math.max(0, today - dayOf(since ?? now)) + 1 : RANGE_DAYS[range];
  const midnight = (daysIn: number): Date => new Date((today + 1 - days + daysIn) * DAY_MS);
  const unit = days > MOST_DAILY_BUCKETS ? 'month' : 'day';
  const buckets = Array.from({ length: days }, (_, day) => bucketOf(midnight(day), unit));
  return {
    label: range === 'AllTime' ? 'All time' : `Last ${days} days`,
    days,
    start: midnight(0),
    end: midnight(days),
    previousStart: midnight(-days),
    unit,
    buckets: [...new Set(buckets)],
  };
}

export function bucketOf(time: Date, unit: Span['unit']): string {
  return time.toISOString().slice(0, (unit === 'day' ? 'YYYY-MM-DD' : 'YYYY-MM').length);
}
