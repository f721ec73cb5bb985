import { createRequire } from 'node:module';
import { ModuleLoader } from './module-loader.js';

const require = createRequire(import.meta.url);
const JestRuntime = require('jest-runtime').default;

const AS_ES_MODULE = {
  isInternalModule: false,
  supportsDynamicImport: true,
  supportsExportNamespaceFrom: true,
  supportsStaticESM: true,
  supportsTopLevelAwait: true,
};

/** Jest's own runtime loads every package again for every file, which takes seconds each time. */
class SharedRealmRuntime extends JestRuntime {
  #loader;

  /** Jest would point Node's own `process.getBuiltinModule` at this one file. */
  installGetBuiltinModule() {}

  /** The test framework, which starts a file's state as it loads. */
  requireInternalModule(path) {
    delete require.cache[path];
    return require(path);
  }

  async unstable_importModule(path) {
    this.#loader ??= new ModuleLoader({
      compile: (source) => this.transformCache.transform(source, AS_ES_MODULE),
      jestGlobals: () => this.jestGlobals.cjsGlobals(path),
    });
    await this.#loader.import(path, path);
  }

  setModuleMock() {
    throw new Error("To mock a module, put `@jest-environment node` in the file's first comment");
  }
}

export default function Runtime(config, environment, ...rest) {
  const Chosen = environment.isSharedRealm ? SharedRealmRuntime : JestRuntime;
  return new Chosen(config, environment, ...rest);
}
