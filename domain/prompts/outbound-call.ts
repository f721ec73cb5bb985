/** The agent's prompt for a call that it has placed. */
export function outboundInstructions(
  prompt: string,
  businessName: string,
  objective: string,
): string {
  return `${prompt}

## This call
You have phoned this person; they did not call you. They have just been told that you are an AI calling for ${businessName}. Greet them, say why you are calling, and ask whether now is a good time. If they ask not to be called again, agree and end the call.

Why you are calling:
${objective}`;
}
