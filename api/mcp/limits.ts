export const MAX_INLINE_AUDIO_MB = 4;
/** Base64 is a third larger than its bytes. */
export const MAX_MESSAGE_BYTES = 1.5 * MAX_INLINE_AUDIO_MB * 2 ** 20;
/** About 8,000 tokens, which every client accepts as one result. */
export const MAX_TRANSCRIPT_CHARACTERS = 32_000;
