import type { ServerEvent } from './server-events.js';

const ID = String.raw`[\w-]*`;
const INDEX = String.raw`(?:0|[1-9]\d*)`;
const OF_REPLY = `"event_id":"${ID}","response_id":"(${ID})","item_id":"(${ID})","output_index":${INDEX},"content_index":${INDEX}`;
const AUDIO = new RegExp(
  String.raw`^\{"type":"response\.output_audio\.delta",${OF_REPLY},"delta":"([A-Za-z0-9+/]*={0,2})"\}$`,
);
/** Printable ASCII that JSON leaves as it is. */
const PLAIN = String.raw`[ !#-[\]-~]*`;
const WORDS = new RegExp(
  String.raw`^\{"type":"response\.output_audio_transcript\.delta",${OF_REPLY},"delta":"(${PLAIN})"\}$`,
);

/**
 * Reads a piece of a reply's audio or words in the exact form that OpenAI sends, or gives null for
 * the checked path to.
 */
export function recogniseDelta(text: string): ServerEvent | null {
  const audio = AUDIO.exec(text);
  const match = audio ?? WORDS.exec(text);
  if (!match) return null;
  const [, response_id = '', item_id = '', delta = ''] = match;
  const type = audio ? 'response.output_audio.delta' : 'response.output_audio_transcript.delta';
  return { type, response_id, item_id, delta };
}
