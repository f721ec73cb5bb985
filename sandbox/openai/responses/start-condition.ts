import { z } from 'zod';

export const startConditionInputSchema = z.object({
  condition: z.string(),
  text: z.string().optional(),
  call: z
    .object({
      status: z.string(),
      summary: z.string().nullable(),
      transcript: z.string().nullable(),
    })
    .optional(),
});

/** Words that are in most conditions or transcripts, whatever they are about. */
const COMMON = new Set(
  `about agent and any are ask asked asks but call called caller calling can contact customer for
  from had has have her his into mentions message need needs not our said sandbox says she someone
  text that the their them they this want wants was were what when who will with would you your`.split(
    /\s+/,
  ),
);
const STEM_LENGTH = 6;

/** A condition holds if the text or call shares a telling word with it. */
export function judgeStartCondition({
  condition,
  text,
  call,
}: z.infer<typeof startConditionInputSchema>): { reason: string; matches: boolean } {
  const source = [text, call?.status, call?.summary, call?.transcript].join(' ');
  const stems = new Set(tellingWords(source).map(stemOf));
  const shared = tellingWords(condition).find((word) => stems.has(stemOf(word)));
  return shared
    ? { reason: `[sandbox] It shares the word "${shared}" with the condition.`, matches: true }
    : { reason: '[sandbox] It shares no word with the condition.', matches: false };
}

function tellingWords(text: string): string[] {
  return (text.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu) ?? []).filter((word) => !COMMON.has(word));
}

function stemOf(word: string): string {
  return word.replace(/(?<=...)(?:ing|ed|es|e|s)$/, '').slice(0, STEM_LENGTH);
}
