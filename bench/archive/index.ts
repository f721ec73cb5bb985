import type { Benchmarks } from '../benchmark.js';

export const archiveBenchmarks: Benchmarks = {};
