export type GuardName = 'opt_out' | 'consent' | 'hours' | 'frequency';

/** A reason is read by staff and by the planner, so it holds no name or number. */
export type Verdict =
  | { kind: 'allow' }
  | { kind: 'defer'; until: Date; guard: GuardName; reason: string }
  | { kind: 'block'; reason: string; guard: GuardName };

export const ALLOW: Verdict = { kind: 'allow' };
