import type { Benchmarks } from '../benchmark.js';
import { contactImport } from './contact-import.js';

export const contactsBenchmarks: Benchmarks = { 'contact-import': { run: contactImport } };
