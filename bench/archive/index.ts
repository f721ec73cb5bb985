import type { Benchmarks } from '../benchmark.js';
import { longImport } from './long-import.js';
import { repeatedUpload } from './repeated-upload.js';

export const archiveBenchmarks: Benchmarks = {
  'repeated-upload': { run: repeatedUpload },
  'long-import': { run: longImport },
};
