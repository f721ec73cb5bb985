import type { SearchDependencies } from '../../services/search/dependencies.js';
import type { WiringOptions } from './wiring.js';

export function wireSearch(_options: WiringOptions): SearchDependencies {
  return {};
}
