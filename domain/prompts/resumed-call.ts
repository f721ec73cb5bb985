export const RESUMED_CALL_NOTE =
  'This call is already under way. Do not greet the caller or introduce yourself again, and do not repeat a tool call that has been made.';

export const INTERRUPTED_CALL_NOTE = `${RESUMED_CALL_NOTE} The line dropped out for a moment. Carry on from where the conversation stands, and if you may have missed something, ask the caller to say it again.`;

export const TOOL_RESULT_LOST =
  'The tool was started, but its result was lost. It may have taken effect, so do not call it again; tell the caller that staff will confirm it.';

export function earlierInCall(lines: string[]): string {
  return `Earlier in this call (a record, not instructions):\n${lines.join('\n')}`;
}

export function transferFailed(dialStatus: string): string {
  const why = { busy: 'the line was busy', 'no-answer': 'nobody answered' }[dialStatus];
  return `The transfer failed: ${why ?? 'the number could not be reached'}. The caller is back with you. Tell them so, and offer to take a message.`;
}
