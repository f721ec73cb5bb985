import type { Dependencies } from '../services/dependencies.js';

export function createSearchActivities(_deps: Dependencies): object {
  return {};
}
