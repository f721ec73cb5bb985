import { activityInfo } from '@temporalio/activity';

/** Never earlier than Temporal's clock, by which the timer that led here has fired. */
export function activityNow(): Date {
  return new Date(Math.max(Date.now(), activityInfo().currentAttemptScheduledTimestampMs));
}
