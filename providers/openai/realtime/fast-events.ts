import type { ServerEvent } from './server-events.js';

const ID = String.raw`[\w-]*`;
const AUDIO_DELTA = new RegExp(
  String.raw`^\{"type":"response\.output_audio\.delta","event_id":"${ID}","response_id":"(${ID})","item_id":"(${ID})","output_index":(?:0|[1-9]\d*),"content_index":(?:0|[1-9]\d*),"delta":"([A-Za-z0-9+/]*={0,2})"\}$`,
);

/** Reads a piece of audio in the exact form that OpenAI sends, or gives null for the checked path to. */
export function recogniseAudio(text: string): ServerEvent | null {
  const match = AUDIO_DELTA.exec(text);
  if (!match) return null;
  const [, response_id = '', item_id = '', delta = ''] = match;
  return { type: 'response.output_audio.delta', response_id, item_id, delta };
}
