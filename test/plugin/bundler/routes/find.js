const { adapterOf } = require('../../../../lib/plugin/bundler');
const { shorten } = require('../../../../lib/plugin/bundler/shared/compat');
const { findRoutes } = require('../../../../lib/plugin/bundler/shared/routes');
const { routesStage } = require('../../../../lib/plugin/routes');
const { tryBuild } = require('../../../support/build');

/** A plugin that runs the routes stage alone, and describes its routes in `plugin.routes`. */
function routesPlugin(options = {}) {
  const plugin = {
    apply(compiler) {
      const { ModuleGraph } = adapterOf(compiler);
      const routesOf = findRoutes(compiler, routesStage(options), ModuleGraph);
      compiler.hooks.thisCompilation.tap('test', (compilation) => {
        compilation.hooks.seal.tap('test', () => {
          plugin.routes = Object.fromEntries(
            routesOf(compilation).map((route) => [
              (route.hash ? '#' : '') + route.path,
              describeRoute(route, compilation),
            ]),
          );
        });
      });
    },
  };
  return plugin;
}

function describeRoute(route, compilation) {
  const { moduleGraph } = compilation;
  const nameOf = (module) =>
    shorten(
      compilation,
      module.resource ?? module.userRequest ?? module.nameForCondition(),
    ).replace(/^\.\//, '');
  return {
    ...route,
    imports: route.imports.map((block) =>
      nameOf(moduleGraph.getModule(block.dependencies.findLast(({ request }) => request))),
    ),
    importers: route.imports.map((block) =>
      moduleGraph.getParentModule(block.dependencies[0]).resource?.split('/').pop(),
    ),
    preload: route.preload.map(nameOf),
  };
}

async function find(context, options, { plugins = [], ...config } = {}) {
  const plugin = routesPlugin(options);
  const result = await tryBuild(context, {
    mode: 'none',
    entry: './index.js',
    plugins: [plugin, ...plugins],
    ...config,
  });
  return Object.assign(result, { routes: plugin.routes, loads: loadsOf(plugin.routes) });
}

/** The modules that each route `import()`s, by its path. */
function loadsOf(routes) {
  return Object.fromEntries(Object.entries(routes).map(([path, { imports }]) => [path, imports]));
}

module.exports = { find, loadsOf, routesPlugin };
