import type { OnUsage, UsageScope } from '../../domain/costs/usage.js';
import type { TextModel } from '../../providers/text-model.js';
import { logUsage, type UsageDependencies } from './log-usage.js';

/** The same model, logging each answer that is billed, also one that turns out to be of no use. */
export function metered(deps: UsageDependencies, model: TextModel, scope: UsageScope): TextModel {
  const onUsage: OnUsage = (usage) => logUsage(deps, scope, usage);
  return {
    chooseTools: (prompt, signal) => model.chooseTools(prompt, signal, onUsage),
    structured: (prompt, data, signal) => model.structured(prompt, data, signal, onUsage),
  };
}
