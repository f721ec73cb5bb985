import type { Benchmarks } from '../benchmark.js';

export const searchBenchmarks: Benchmarks = {};
