import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SourceTextModule, SyntheticModule } from 'node:vm';

function moduleOf(identifier, exports) {
  const names = Object.keys(exports);
  const module = new SyntheticModule(
    names,
    () => names.forEach((name) => module.setExport(name, exports[name])),
    { identifier },
  );
  return module;
}

function sourcePath(specifier, importer) {
  const path = resolve(dirname(importer), specifier);
  const found = [path.replace(/\.js$/, '.ts'), path].find(existsSync);
  if (!found) throw new Error(`Cannot find module '${specifier}' from '${importer}'`);
  return found;
}

/** Gives one test file its own copy of the project's modules, and Node's copy of each package. */
export class ModuleLoader {
  #modules = new Map();
  #lastLink = Promise.resolve();
  #compile;
  #jestGlobals;

  constructor({ compile, jestGlobals }) {
    this.#compile = compile;
    this.#jestGlobals = jestGlobals;
  }

  async import(specifier, importer) {
    // Node cannot link two graphs that share a module at the same time.
    const linked = this.#lastLink.then(async () => {
      const module = await this.#find(specifier, importer);
      if (module.status === 'unlinked') {
        await module.link((wanted, { identifier }) => this.#find(wanted, identifier));
      }
      return module;
    });
    this.#lastLink = linked.catch(() => undefined);
    const module = await linked;
    await module.evaluate();
    return module;
  }

  #find(specifier, importer) {
    const isPath = /^[./]/.test(specifier);
    const id = isPath ? sourcePath(specifier, importer) : specifier;
    if (!this.#modules.has(id)) this.#modules.set(id, isPath ? this.#read(id) : this.#borrow(id));
    return this.#modules.get(id);
  }

  async #borrow(name) {
    return moduleOf(name, name === '@jest/globals' ? this.#jestGlobals() : await import(name));
  }

  async #read(path) {
    if (path.endsWith('.json')) {
      return moduleOf(path, { default: JSON.parse(readFileSync(path, 'utf8')) });
    }
    return new SourceTextModule(this.#compile(path), {
      identifier: path,
      importModuleDynamically: (specifier) => this.import(specifier, path),
      initializeImportMeta: (meta) =>
        Object.assign(meta, {
          url: pathToFileURL(path).href,
          filename: path,
          dirname: dirname(path),
          resolve: (specifier) =>
            /^[./]/.test(specifier)
              ? new URL(specifier, meta.url).href
              : import.meta.resolve(specifier),
        }),
    });
  }
}
