/** Every workflow, and each activity that mostly waits for the network. */
export const MAIN_QUEUE = 'ringback';

/** Transcription is slow and heavy, so it has slots of its own and can starve nothing else. */
export const TRANSCRIPTION_QUEUE = 'ringback-transcription';

/** Within a queue's backlog, lower goes first. */
export const PRIORITY = { liveCall: 1, afterCall: 2, plan: 3, bulk: 5 } as const;
