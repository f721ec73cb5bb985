import type { Benchmarks } from '../benchmark.js';

export const contactsBenchmarks: Benchmarks = {};
