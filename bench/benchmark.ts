import type { Figure } from './figure.js';
import type { BenchStack } from './stack.js';

export interface Benchmark {
  run(newStack: () => BenchStack): Promise<Figure[]>;
  /** It runs only when it is named. */
  isOptional?: boolean;
}

/** By the name that `npm run bench --` takes. */
export type Benchmarks = Record<string, Benchmark>;
