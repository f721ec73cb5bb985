/**
 * How many calls a stopping gateway may hand over in one tick. A caller is not heard between two
 * streams, and calls that move together wait for each other. So they go as few at a time as will
 * see them all off in the first half of `patienceMs`, which leaves the rest for those with no pause.
 */
export function handoversPerTick(
  calls: number,
  drain: { patienceMs: number; elapsedMs: number; tickMs: number },
): number {
  const ticksLeft = (drain.patienceMs / 2 - drain.elapsedMs) / drain.tickMs;
  return Math.ceil(calls / Math.max(1, ticksLeft));
}
