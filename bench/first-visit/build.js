// One build, in a process of its own: node build.js '{ "app", "kind", "dist", "checkout" }'
const fs = require('node:fs');
const path = require('node:path');
const { brotliCompressSync } = require('node:zlib');
const { merge } = require('webpack-merge');
const { TARGETS, baselineConfig } = require('../sides/baseline');
const { runWebpack, withRspack, withVite } = require('../sides/bundlers');
const { SPLIT_CONFIGS } = require('../sides/split-configs');
const { floorConfig } = require('../split/floor');
const { loadVariant, variantCopy } = require('./apps');

function pluginOf(checkout) {
  const { H2SplitPlugin } = require(checkout);
  return { plugins: [new H2SplitPlugin()], infrastructureLogging: { level: 'warn' } };
}

function baselineOf(app, outputPath) {
  return merge(app.config({ outputPath, scriptRules: [] }), baselineConfig(app));
}

const BUILDS = {
  baseline: (app, { dist }) => runWebpack(baselineOf(app, dist)),

  plugin(app, { dist, checkout }) {
    const { scriptRule } = require(path.join(checkout, 'lib/loaders'));
    const config = app.config({ outputPath: dist, scriptRules: [scriptRule()] });
    return runWebpack(merge(config, { target: `browserslist:${TARGETS}` }, pluginOf(checkout)));
  },

  added: (app, { dist, checkout }) => runWebpack(merge(baselineOf(app, dist), pluginOf(checkout))),

  rspack: (app, { dist }) => withRspack(app, dist, { optimization: SPLIT_CONFIGS.all }),

  vite: (app, { dist }) => withVite(app, dist, { chunkImportMap: true }),

  /** A page for each route, which the plain host finds by the route's URL. */
  async limit(app, { dist, routes }) {
    const alone = path.join(app.context, 'dist');
    for (const route of routes) {
      await withRspack(app, alone, floorConfig(app, [route]));
      fs.cpSync(alone, dist, { recursive: true, filter: (file) => !/\.(js|css|html)$/.test(file) });
      fs.mkdirSync(path.join(dist, route.url), { recursive: true });
      fs.writeFileSync(path.join(dist, route.url, 'index.html'), pageWithAll(app.html, alone));
    }
  },
};

function pageWithAll(html, dir) {
  const textOf = (extension) =>
    fs
      .readdirSync(dir)
      .filter((name) => name.endsWith(extension))
      .map((name) => fs.readFileSync(path.join(dir, name), 'utf8'))
      .join('\n');
  const script = textOf('.js').replace(/<(?=\/script|!--)/gi, '\\x3C');
  return html
    .replace('</head>', (end) => `<style>${textOf('.css')}</style>${end}`)
    .replace('</body>', (end) => `<script>${script}</script>${end}`);
}

/** Brotli at level 11, which is what the plugin writes. */
function precompress(dist) {
  for (const name of fs.readdirSync(dist, { recursive: true })) {
    const file = path.join(dist, name);
    if (!/\.(m?js|css|html|svg)$/.test(name) || fs.existsSync(`${file}.br`)) continue;
    fs.writeFileSync(`${file}.br`, brotliCompressSync(fs.readFileSync(file)));
  }
}

async function main(job) {
  const variant = loadVariant(job.app);
  const app = variantCopy(variant, path.basename(job.dist));
  const stats = await BUILDS[job.kind](app, { ...job, routes: variant.routes });
  if (job.checkout && stats.hasWarnings()) console.error(stats.toString('errors-warnings'));
  precompress(job.dist);
  fs.rmSync(app.context, { recursive: true });
}

main(JSON.parse(process.argv[2]));
