// One build in a process of its own, so that start-up counts and peak memory is the build's.
const { execFileSync } = require('node:child_process');
const path = require('node:path');

/** Returns `{ dist, seconds, cpuSeconds, megabytes }`, taken when the files have been written. */
function build(app, side, settings) {
  const dist = path.join(app.context, '.dist');
  const job = JSON.stringify({ name: app.name, context: app.context, side, settings, dist });
  const output = execFileSync(process.execPath, [__filename, job], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return { dist, ...JSON.parse(output.trim().split('\n').at(-1)) };
}

function main({ name, context, side, settings, dist }) {
  const { merge } = require('webpack-merge');
  const { loadApp } = require('../apps');
  const { baseConfig } = require('../apps/base-config');
  const { SIDES } = require('./sides');

  const app = { ...loadApp(name), context };
  const cache = settings.cache && {
    type: 'filesystem',
    cacheDirectory: path.join(context, '.cache'),
    readonly: settings.cache === 'read',
  };
  const base = baseConfig(app, { outputPath: dist, scriptRules: SIDES[side].scriptRules });
  const config = merge(base, SIDES[side].config(settings, app), {
    cache: cache ?? false,
    infrastructureLogging: { level: 'error' },
  });

  const compiler = require('webpack')(config);
  compiler.run((error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const cpuSeconds = (userCPUTime + systemCPUTime) / 1e6;
    const figures = { seconds: process.uptime(), cpuSeconds, megabytes: maxRSS / 1024 };
    compiler.close(() => console.log(JSON.stringify(figures)));
  });
}

if (require.main === module) main(JSON.parse(process.argv[2]));

module.exports = { build };
