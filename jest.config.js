import { availableParallelism } from 'node:os';

export default {
  testEnvironment: '<rootDir>/test/support/jest/environment.js',
  runtime: '<rootDir>/test/support/jest/runtime.js',
  roots: ['<rootDir>/test'],
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: { '^(\\.{1,2}/.*)(?<!\\.json)\\.js$': '$1' },
  transform: {
    '\\.ts$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } }],
  },
  globalSetup: '<rootDir>/test/support/global-setup.js',
  globalTeardown: '<rootDir>/test/support/global-teardown.js',
  reporters: ['default', '<rootDir>/test/support/totals-reporter.js'],
  testSequencer: '<rootDir>/test/support/jest/sequencer.js',
  // Most journeys wait on real time, so even two cores carry three files at once.
  maxWorkers: Math.min(4, Math.max(3, availableParallelism() - 1)),
  workerIdleMemoryLimit: '1500MB',
  testTimeout: 120_000,
};
