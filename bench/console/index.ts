import type { Benchmarks } from '../benchmark.js';
import { consoleLists } from './lists.js';
import { consoleLive } from './live.js';
import { consoleSize } from './size.js';

export const consoleBenchmarks: Benchmarks = {
  'console-size': { run: consoleSize },
  'console-lists': { run: consoleLists },
  'console-live': { run: consoleLive },
};
