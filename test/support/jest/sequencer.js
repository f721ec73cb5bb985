import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const JestSequencer = createRequire(import.meta.url)('@jest/test-sequencer').default;

const STARTS_SERVERS = /\b(use\w*Stack|new Stack|withStacks|useCommands)\(/;

/**
 * Files that start servers go first, so that none is left to run alone at the end. Jest knows
 * which files are slow only on a machine that has run them before.
 */
export default class SlowFirstSequencer extends JestSequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    const slow = sorted.filter(({ path }) => STARTS_SERVERS.test(readFileSync(path, 'utf8')));
    return [...slow, ...sorted.filter((test) => !slow.includes(test))];
  }
}
