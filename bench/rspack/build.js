// One cold build, in a process of its own so that start-up counts: node build.js APP CONTEXT SIDE
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { merge } = require('webpack-merge');
const { baseConfig } = require('../apps/base-config');
const { TARGETS, baselineConfig } = require('../sides/baseline');
const { runWebpack, withRspack } = require('../sides/bundlers');
const { SPLIT_CONFIGS } = require('../sides/split-configs');

const CORE_JS = require('core-js/package.json').version.replace(/\.\d+$/, '');

function withPlugin(options) {
  const { H2SplitPlugin } = require('h2-split-webpack-plugin');
  return { target: `browserslist:${TARGETS}`, plugins: [new H2SplitPlugin(options)] };
}

/** Rspack's own loader, for the app's source. Without `env` it only strips types and JSX. */
function swcRules(app, env) {
  const rule = (test, parser) => ({
    test,
    include: path.join(app.context, 'src'),
    loader: 'builtin:swc-loader',
    options: {
      env,
      jsc: {
        parser,
        transform: { react: { runtime: 'automatic' } },
        ...(!env && { target: 'esnext' }),
      },
    },
  });
  return [
    rule(/\.jsx?$/, { syntax: 'ecmascript', jsx: true }),
    rule(/\.ts$/, { syntax: 'typescript' }),
    rule(/\.tsx$/, { syntax: 'typescript', tsx: true }),
  ];
}

const SIDES = {
  baseline: {
    label: 'Baseline, on webpack',
    build: (app, outputPath) =>
      runWebpack(merge(app.config({ outputPath, scriptRules: [] }), baselineConfig(app))),
  },
  webpack: {
    label: 'Plugin, on webpack',
    build: (app, outputPath, options) =>
      runWebpack(merge(app.config({ outputPath }), withPlugin(options))),
  },
  plain: {
    label: 'Rspack alone',
    build(app, outputPath) {
      const scriptRules = swcRules(app, { targets: TARGETS, mode: 'usage', coreJs: CORE_JS });
      const config = { target: `browserslist:${TARGETS}`, optimization: SPLIT_CONFIGS.all };
      return withRspack(app, outputPath, config, { scriptRules });
    },
  },
  rspack: {
    label: 'Plugin, on Rspack',
    build: (app, outputPath, options) =>
      withRspack(app, outputPath, withPlugin(options), { scriptRules: swcRules(app) }),
  },
};

const distOf = (context, side) => path.join(context, `.dist-${side}`);

/** Returns `{ dist, seconds, cpuSeconds, megabytes }`. `options` go to the plugin. */
function build({ name, context }, side, options = {}) {
  const args = [__filename, name, context, side, JSON.stringify(options)];
  const output = execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  return { dist: distOf(context, side), ...JSON.parse(String(output).trim().split('\n').at(-1)) };
}

async function main(name, context, side, options) {
  const definition = { ...require('../apps').loadApp(name), context };
  const app = { ...definition, config: (given) => baseConfig(definition, given) };
  const stats = await SIDES[side].build(app, distOf(context, side), JSON.parse(options));
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
  const figures = { seconds: process.uptime(), cpuSeconds, megabytes: maxRSS / 1024 };
  if (stats.hasWarnings()) console.error(stats.toString('errors-warnings'));
  console.log(JSON.stringify(figures));
}

if (require.main === module) main(...process.argv.slice(2));

module.exports = { SIDES, build };
