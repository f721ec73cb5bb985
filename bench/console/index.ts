import type { Benchmarks } from '../benchmark.js';

export const consoleBenchmarks: Benchmarks = {};
