import type { Dependencies } from '../services/dependencies.js';

export function createErasureActivities(_deps: Dependencies): object {
  return {};
}
