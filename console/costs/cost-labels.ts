import { sentenceCase } from '../ui/format.js';

export type Grouping = 'model' | 'feature' | 'provider';

const PROVIDERS = new Map([
  ['openai', 'OpenAI'],
  ['openrouter', 'OpenRouter'],
]);

export function labelOf(grouping: Grouping, label: string): string {
  if (grouping === 'model') return label;
  return (grouping === 'provider' && PROVIDERS.get(label)) || sentenceCase(label);
}
