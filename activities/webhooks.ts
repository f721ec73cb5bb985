import type { Dependencies } from '../services/dependencies.js';

export function createWebhookActivities(_deps: Dependencies): object {
  return {};
}
