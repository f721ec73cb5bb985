import type { PhoneFrame } from './stream-codec.js';

// Twilio puts the stream's SID before or after the body. Only these exact shapes are recognised.
const SID = String.raw`(?:,"streamSid":"\w+")?`;
const MEDIA = new RegExp(
  String.raw`^\{"event":"media","sequenceNumber":"\d+"${SID},"media":\{"track":"inbound","chunk":"\d+","timestamp":"\d+","payload":"([A-Za-z0-9+/]*={0,2})"\}${SID}\}$`,
);
const MARK = new RegExp(
  String.raw`^\{"event":"mark","sequenceNumber":"\d+"${SID},"mark":\{"name":"(\w*)"\}${SID}\}$`,
);

/**
 * Reads the two frames that make up nearly all of a call, or gives null for the checked path to.
 * `text` has a character for each byte: any beyond ASCII fails both patterns, so none is decoded.
 */
export function recogniseFrame(text: string): PhoneFrame | null {
  const audio = MEDIA.exec(text)?.[1];
  if (audio !== undefined) return audio.length % 4 === 0 ? { type: 'audio', audio } : null;
  const name = MARK.exec(text)?.[1];
  return name === undefined ? null : { type: 'mark', name };
}
