import { knowledgeAnswerPrompt } from '../../domain/prompts/knowledge-answer.js';
import { storableText } from '../../domain/storable-text.js';
import type { Dependencies } from '../dependencies.js';
import { findPassages } from './search.js';

const MAX_ANSWER_CHARACTERS = 2000;

export const NO_ANSWER =
  "The business's documents do not answer this. Try once more in other words if you can; otherwise say that you do not know, and do not guess.";

/** A short answer that rests on the bases' passages alone, or `NO_ANSWER`. */
export async function answerFromKnowledge(
  { db, textModel }: Pick<Dependencies, 'db' | 'textModel'>,
  organizationId: string,
  baseIds: string[],
  query: string,
  signal: AbortSignal,
): Promise<string> {
  const passages = await findPassages(db, organizationId, baseIds, query);
  if (passages.length === 0) return NO_ANSWER;
  const data = { question: query, passages };
  const { found, answer } = await textModel.structured(knowledgeAnswerPrompt, data, signal);
  return (found && storableText(answer.trim().slice(0, MAX_ANSWER_CHARACTERS))) || NO_ANSWER;
}
