import { formatDateTime } from '../ui/format.js';

const ISO_TIME = /\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)/g;

/** The server writes a timeline's times for the planner too; a person wants them in local time. */
export function withLocalTimes(summary: string): string {
  return summary.replace(ISO_TIME, (time) =>
    Number.isNaN(Date.parse(time)) ? time : formatDateTime(time),
  );
}
