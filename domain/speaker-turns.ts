import { roundToMs } from './audio/speech.js';
import type { Segment } from './transcript.js';

/** Seconds of speech by speaker, in the order in which they were first heard. */
export function speakingSeconds(turns: Segment[]): Map<string, number> {
  const seconds = new Map<string, number>();
  for (const { speaker, start, end } of turns) {
    if (speaker !== null)
      seconds.set(speaker, roundToMs((seconds.get(speaker) ?? 0) + end - start));
  }
  return seconds;
}

/**
 * Keeps the `count` voices that are heard most. A diarizer's extra voices are mostly one person
 * sounding different, so their turns go to the kept voice that spoke just before.
 */
export function limitSpeakers(turns: Segment[], count: number): Segment[] {
  const mostHeard = [...speakingSeconds(turns)].sort(([, a], [, b]) => b - a);
  const kept = new Set<string | null>(mostHeard.slice(0, count).map(([speaker]) => speaker));
  let speaker = turns.find((turn) => kept.has(turn.speaker))?.speaker ?? null;
  return turns.map((turn) => {
    if (kept.has(turn.speaker)) speaker = turn.speaker;
    return { ...turn, speaker };
  });
}
