import type { Benchmarks } from '../benchmark.js';
import { search } from './search.js';

export const searchBenchmarks: Benchmarks = { search: { run: search } };
