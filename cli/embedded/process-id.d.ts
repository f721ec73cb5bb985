/** A pid with its start time, so that a reused pid is another id. Null for a dead or zombie one. */
export function processIdOf(pid: number): string | null;
export function pidOf(processId: string): number;
export function isRunning(processId: string): boolean;
