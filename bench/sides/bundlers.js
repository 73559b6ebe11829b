// Each builds `app` into `outputPath`, and rejects if the build fails.
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { merge } = require('webpack-merge');

async function run(compiler) {
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  return stats;
}

const runWebpack = (config) => run(require('webpack')(config));

/** The minimizers that the plugin supplies, so that webpack peers can run the very same. */
function suppliedMinimizers(context) {
  const { H2SplitPlugin } = require('h2-split-webpack-plugin');
  const plugins = [new H2SplitPlugin({ transpile: false })];
  return require('webpack')({ mode: 'production', context, plugins }).options.optimization
    .minimizer;
}

/** `config` is merged into the app's own, and `options` go to `app.config`. */
function withWebpack(app, outputPath, config, options) {
  const hasPlugin = config.plugins?.some((plugin) => plugin.constructor.name === 'H2SplitPlugin');
  const common = {
    optimization: hasPlugin ? {} : { minimizer: suppliedMinimizers(app.context) },
    infrastructureLogging: { level: 'error' },
  };
  return runWebpack(merge(app.config({ outputPath, ...options }), common, config));
}

async function withRspack(app, outputPath, config, options) {
  const { rspack } = await import('@rspack/core');
  const plugins = {
    Css: rspack.CssExtractRspackPlugin,
    Define: rspack.DefinePlugin,
    Html: rspack.HtmlRspackPlugin,
  };
  return run(rspack(merge(app.config({ outputPath, plugins, ...options }), config)));
}

/** Writes the page that Vite starts from, so `app` must be a copy. */
async function withVite(app, outputPath, buildOptions) {
  const vite = await import('vite');
  const imports = [...(app.entryStyles ?? []), app.entry].map((file) => `import '${file}';`);
  const script = `<script type="module">${imports.join('')}</script>`;
  fs.writeFileSync(
    path.join(app.context, 'index.html'),
    app.html.replace('</head>', `${script}$&`),
  );

  const config = {
    root: app.context,
    configFile: false,
    logLevel: 'error',
    define: app.define,
    css: { preprocessorOptions: { less: app.less?.(app.context) } },
    build: { outDir: outputPath, emptyOutDir: true, reportCompressedSize: false, ...buildOptions },
  };
  await vite.build(vite.mergeConfig(config, (await app.vite?.(app.context)) ?? {}));
}

module.exports = { runWebpack, suppliedMinimizers, withWebpack, withRspack, withVite };
