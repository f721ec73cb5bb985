import type { Benchmarks } from '../benchmark.js';
import { callerStart } from './caller-start.js';
import { contactSearch } from './contact-search.js';

export const memoryBenchmarks: Benchmarks = {
  'caller-start': { run: callerStart },
  'contact-search': { run: contactSearch },
};
