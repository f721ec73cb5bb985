import type { Turn } from '../call.js';
import { MASK, maskSegments } from '../masking.js';

/** Enough for a card in four pieces, each acknowledged, and the question before them. */
const WINDOW_TURNS = 12;

type Said = Pick<Turn, 'position' | 'role' | 'text'>;

/** Masks a call's turns as they finish, in any order. Only it holds their unmasked words. */
export class TurnMasker {
  private readonly recent: { said: Said; stored: string }[] = [];

  /** The turn as it may be stored, and then each earlier one that it shows to hold a secret. */
  add({ position, role, text }: Said): [Said, ...Said[]] {
    const added = { said: { position, role, text }, stored: text };
    if (this.recent.length >= WINDOW_TURNS) this.recent.shift();
    this.recent.push(added);
    this.recent.sort((a, b) => a.said.position - b.said.position);

    const revised: Said[] = [];
    maskSegments(this.recent.map(({ said }) => said)).forEach((masked, index) => {
      const turn = this.recent[index];
      // A turn reads as less secret once its question has left the window.
      if (!turn || readableLength(masked.text) >= readableLength(turn.stored)) return;
      turn.stored = masked.text;
      if (turn !== added) revised.push(masked);
    });
    return [{ ...added.said, text: added.stored }, ...revised];
  }
}

function readableLength(text: string): number {
  return text.replaceAll(MASK, '').length;
}
