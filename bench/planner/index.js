// node bench/run.js planner
// Times the split stage within a build of each app, and again as the generated app grows.
const { execFileSync } = require('node:child_process');
const path = require('node:path');
const { APP_NAMES } = require('../apps');
const { printBars, printTable, ratio } = require('../table');

// The packages stay the same, so ten times the modules takes seventeen times the routes.
const [SMALL, LARGE] = [200, 3400];

/** In a process of its own, so that no build warms up or litters the next. */
function measure(options) {
  const args = ['--expose-gc', path.join(__dirname, 'measure.js'), JSON.stringify(options)];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
}

const builds = APP_NAMES.map((app) => ({ app, ...measure({ app }) }));
const percent = ({ planning, build }) => `${((100 * planning) / build).toFixed(1)}%`;
printTable(
  'Planning within a build',
  ['App', 'Planning, ms', 'Build, ms', 'Share'],
  builds.map((result) => [result.app, result.planning, result.build, percent(result)]),
);

const [small, large] = [SMALL, LARGE].map((size) => ({
  size,
  ...measure({ app: 'generated', size, untilPlanned: true }),
}));
printTable(
  'Planning as an app grows',
  ['Routes', 'Modules', 'Planning, ms', 'Memory allocated, kB'],
  [small, large].map((run) => [run.size, run.modules, run.planning, run.allocated / 1000]),
);

const growth = (figure, key) => ({
  figure: `${figure} for ${ratio(large.modules, small.modules, 1)} the modules`,
  measured: ratio(large[key], small[key], 1),
  bar: 'at most 15×',
  met: large[key] <= 15 * small[key],
});
printBars('Planning', [
  ...builds.map((result) => ({
    figure: `Share of the build, ${result.app}`,
    measured: percent(result),
    bar: 'under 5%',
    met: result.planning < 0.05 * result.build,
  })),
  growth('Time', 'planning'),
  growth('Memory', 'allocated'),
]);
