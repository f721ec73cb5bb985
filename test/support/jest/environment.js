import { createRequire } from 'node:module';
import { ModernFakeTimers } from '@jest/fake-timers';
import { ModuleMocker } from 'jest-mock';

const require = createRequire(import.meta.url);

/** Where Jest's test framework keeps one file's handlers, time-out and retries. */
const FILE_STATE = /^(JEST_STATE_SYMBOL|EVENT_HANDLERS|TEST_TIMEOUT_SYMBOL|.*RETRY.*)$/;

/** The globals, but for `process`: Node's own streams would stall on a faked `nextTick`. */
function fakeableGlobals() {
  const processCopy = Object.create(process);
  return new Proxy(globalThis, {
    get: (globals, name) => (name === 'process' ? processCopy : globals[name]),
    set: (globals, name, value) => Reflect.set(globals, name, value),
  });
}

/**
 * Runs a test file among Node's own globals, as the product runs, so that runtime.js can share
 * packages between files. A file that mocks modules must ask for Jest's sandbox instead, with
 * `@jest-environment node` in its first comment.
 */
export default class SharedRealmEnvironment {
  isSharedRealm = true;
  global = globalThis;
  moduleMocker = new ModuleMocker(globalThis);
  fakeTimers = null;
  #before = { console, exit: process.exit, env: { ...process.env } };

  constructor({ projectConfig }) {
    this.fakeTimersModern = new ModernFakeTimers({
      config: projectConfig,
      global: fakeableGlobals(),
    });
  }

  getVmContext() {
    return null;
  }

  async setup() {}

  async teardown() {
    this.fakeTimersModern.dispose();
    for (const key of Object.getOwnPropertySymbols(globalThis)) {
      if (FILE_STATE.test(key.description)) delete globalThis[key];
    }
    const { console, exit, env } = this.#before;
    globalThis.console = console;
    process.exit = exit;
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
    await stopTemporalRuntime();
  }
}

/** A process has one at a time, and the next file may install its own. */
async function stopTemporalRuntime() {
  const loaded = require.cache[require.resolve('@temporalio/worker')];
  await loaded?.exports.Runtime._instance?.shutdown();
}
