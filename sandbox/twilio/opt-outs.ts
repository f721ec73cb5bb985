import type { World } from './world.js';

const STOP = ['STOP', 'STOPALL', 'UNSUBSCRIBE', 'CANCEL', 'END', 'QUIT', 'REVOKE', 'OPTOUT'];
const START = ['START', 'UNSTOP', 'YES'];
const HELP = ['HELP', 'INFO'];

export function isBlocked(world: World, sender: string, person: string): boolean {
  return world.optOuts.get(`${sender} ${person}`)?.blocked ?? false;
}

/** Keeps the sender's block list, and returns Twilio's own answer if the text is a keyword. */
export function applyKeyword(
  world: World,
  sender: string,
  person: string,
  body: string,
): string | undefined {
  const word = body.trim().toUpperCase();
  const pair = `${sender} ${person}`;
  if (STOP.includes(word)) {
    world.optOuts.save({ pair, blocked: true });
    return 'You are unsubscribed from this number. Reply START to subscribe again.';
  }
  if (START.includes(word) && isBlocked(world, sender, person)) {
    world.optOuts.save({ pair, blocked: false });
    return 'You are subscribed to this number again. Reply STOP to unsubscribe.';
  }
  return HELP.includes(word) ? 'Reply STOP to unsubscribe.' : undefined;
}
