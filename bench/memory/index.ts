import type { Benchmarks } from '../benchmark.js';

export const memoryBenchmarks: Benchmarks = {};
