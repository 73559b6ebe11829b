const { routesStage } = require('../../../lib/plugin/routes');

/**
 * The module graph of a few texts, keyed by `./name`, as a bundler would give it. `read` lists the
 * modules whose text was asked for. A request that is no key stands for a package.
 */
function graphOf(texts, entries = { main: './index' }) {
  const modules = new Map();
  const read = [];

  function moduleFor(name) {
    if (modules.has(name)) return modules.get(name);
    const module = { identifier: name, name, importCalls: [], importers: [], parents: [] };
    modules.set(name, module);
    const text = texts[name];
    if (text === undefined) return Object.assign(module, { external: { name, request: name } });

    const requestsByStart = new Map();
    for (const found of text.matchAll(/(import\(|from |import (?='))[^']*'([^']+)'/g)) {
      const [, keyword, request] = found;
      const target = moduleFor(request);
      const importCall = keyword === 'import(' && { importer: module, target, isWorker: false };
      target.importers.push(module);
      target.parents.push(importCall || module);
      if (!importCall) continue;
      module.importCalls.push(importCall);
      requestsByStart.set(found.index, [{ request, module: target, importCall }]);
    }
    return Object.assign(module, {
      resource: `/app/${name.slice(2)}.js`,
      language: 'javascript',
      source: { read: () => (read.push(name), text) },
      links: {
        resolve: (request) => modules.get(request),
        requestsAt: (start) => requestsByStart.get(start),
        replacementAt: () => undefined,
        folderAt: () => undefined,
      },
    });
  }

  const starts = Object.entries(entries).map(([name, file]) => [name, [moduleFor(file)]]);
  return {
    context: '/app',
    entries: new Map(starts),
    modules: [...modules.values()],
    hasErrors: false,
    resolve: async (name) => (name in texts ? `/app/${name.slice(2)}.js` : undefined),
    cachedAsset: () => undefined,
    read,
  };
}

/** Runs the stage. `loads` gives the modules that each path `import()`s. */
async function findIn(graph, routes) {
  const log = { error: jest.fn(), warn: jest.fn() };
  const found = await routesStage({ routes })(graph, log);
  const loads = found.map(({ path, imports }) => [path, imports.map(({ target }) => target.name)]);
  return {
    routes: found,
    loads: Object.fromEntries(loads),
    errors: log.error.mock.calls.flat(),
    warnings: log.warn.mock.calls,
  };
}

module.exports = { findIn, graphOf };
