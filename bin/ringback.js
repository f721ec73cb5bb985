#!/usr/bin/env node
import { existsSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Ringback needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const has = (path) => existsSync(new URL(`../${path}`, import.meta.url));
// npm packs no lock file, so that marks a clone. A package is unbuilt if its `prepare` was skipped.
if (has('package-lock.json') || !has('dist/cli/main.js')) {
  const { prepare } = await import('../scripts/prepare.js');
  if (!(await prepare())) process.exit(1);
}

await import('../dist/cli/main.js');
