import type { Benchmarks } from '../benchmark.js';

export const costsBenchmarks: Benchmarks = {};
