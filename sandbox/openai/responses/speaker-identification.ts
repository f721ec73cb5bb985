import { z } from 'zod';
import { spokenName } from './spoken-name.js';

export const speakerInputSchema = z.object({
  agent_name: z.string(),
  transcript: z.array(z.object({ speaker: z.string().nullable(), text: z.string() })),
});

const AGENT_TALK = /\b(?:sandbox agent|thanks? (?:you )?for calling|how (?:can|may) i help)\b/i;

/** The agent is whoever sounds like one; failing that, the first of several speakers to give no name. */
export function identifySpeakers({ agent_name, transcript }: z.infer<typeof speakerInputSchema>): {
  agent_speaker: string | null;
  caller_name: string | null;
} {
  const agentFirstName = agent_name.split(' ')[0]?.toLowerCase();
  const lines = transcript.map((line) => ({ ...line, name: spokenName(line.text) }));
  const named = new Set(lines.filter(({ name }) => name).map(({ speaker }) => speaker));
  const several = lines.some(({ speaker }) => speaker !== lines[0]?.speaker);
  const agentLine =
    lines.find(({ text }) => AGENT_TALK.test(text)) ??
    lines.find(({ name }) => name && name.first.toLowerCase() === agentFirstName) ??
    lines.find(({ speaker }) => several && !named.has(speaker));
  const agent_speaker = agentLine?.speaker ?? null;
  const caller = lines.find(
    ({ name, speaker }) => name && (speaker === null || speaker !== agent_speaker),
  )?.name;
  return {
    agent_speaker,
    caller_name: caller ? [caller.first, caller.last].filter(Boolean).join(' ') : null,
  };
}
