import type { Dependencies } from '../services/dependencies.js';

export function createArchiveActivities(_deps: Dependencies): object {
  return {};
}
