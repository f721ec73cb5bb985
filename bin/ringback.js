#!/usr/bin/env node
import { existsSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Ringback needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const isSourceCheckout = existsSync(new URL('../cli/package-root.ts', import.meta.url));
if (isSourceCheckout) {
  const { prepare } = await import('../scripts/prepare.js');
  if (!(await prepare())) process.exit(1);
}

await import('../dist/cli/main.js');
