/** Frames on each side that smooth a band's power, so that one lucky dip is not the floor. */
const SMOOTHING_FRAMES = 3;
/** A sound that holds for twice this many frames (1.2 s) is the line's own, and no voice. */
const HOLD_FRAMES = 38;
const { max, min } = Math;

/** How far on each side a frame's floor depends on its neighbours. */
export const FLOOR_CONTEXT_FRAMES = SMOOTHING_FRAMES + 2 * HOLD_FRAMES;

/**
 * The steady part of one band's power over time. A running minimum and then a running maximum
 * remove every short peak, yet follow a change in the line's noise with no lag.
 */
export function noiseFloor(power: Float32Array): Float32Array {
  const smooth = power.map((_, at) => {
    const from = max(0, at - SMOOTHING_FRAMES);
    const to = min(power.length, at + SMOOTHING_FRAMES + 1);
    let sum = 0;
    for (let i = from; i < to; i++) sum += power[i]!;
    return sum / (to - from);
  });
  return runningExtreme(runningExtreme(smooth, -1), 1);
}

function runningExtreme(values: Float32Array, sign: 1 | -1): Float32Array {
  let best = -1;
  return values.map((_, at) => {
    const from = max(0, at - HOLD_FRAMES);
    const last = min(values.length - 1, at + HOLD_FRAMES);
    const isStale = best < from;
    if (isStale) best = from;
    for (let i = isStale ? from : last; i <= last; i++) {
      if (sign * values[i]! >= sign * values[best]!) best = i;
    }
    return values[best]!;
  });
}
