import type { Benchmarks } from '../benchmark.js';
import { costReport } from './cost-report.js';

export const costsBenchmarks: Benchmarks = { 'cost-report': { run: costReport } };
