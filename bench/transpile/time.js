const { printBars, printTable, ratio } = require('../table');
const { build } = require('./build');
const { SIDES } = require('./sides');

const COLD_RUNS = { demo: 3, real: 1 };
const REBUILD_RUNS = 3;

function median(runs, key) {
  return runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
}

/** Each build has the persistent cache on, and no precompression. */
function measureSide(original, side, targets) {
  const settings = { targets, polyfills: true };
  let app;
  const cold = Array.from({ length: COLD_RUNS[original.name] }, () => {
    app = original.copy('transpile-time');
    return build(app, side, { ...settings, cache: 'write' });
  });
  // The cache stays as the cold build left it, so each run meets the same edit afresh.
  app.edit('oneLine');
  const rebuilds = Array.from({ length: REBUILD_RUNS }, () =>
    build(app, side, { ...settings, cache: 'read' }),
  );
  return {
    cold: median(cold, 'seconds'),
    cpu: median(cold, 'cpuSeconds'),
    rebuild: median(rebuilds, 'seconds'),
    megabytes: median(cold, 'megabytes'),
  };
}

function measureTime(app, sides, targets) {
  const figures = Object.fromEntries(sides.map((side) => [side, measureSide(app, side, targets)]));
  printTable(
    `${app.name}: build time and memory`,
    ['Side', 'Cold, s', 'Cold, CPU s', 'Cached rebuild, s', 'Peak memory, MiB'],
    sides.map((side) => {
      const { cold, cpu, rebuild, megabytes } = figures[side];
      return [SIDES[side].label, cold.toFixed(1), cpu.toFixed(1), rebuild.toFixed(2), megabytes];
    }),
  );

  const { ours, baseline, peer } = figures;
  if (baseline) {
    const share = (key) => ratio(ours[key], baseline[key], 2);
    console.log(
      `\nAgainst the baseline: ${share('cold')} cold, ${share('rebuild')} for a rebuild.`,
    );
  }
  if (!peer) return;

  const bars = [
    ['Cold build time', 'cold', 0.7],
    ['Cached rebuild after a one-line edit', 'rebuild', 1],
    ['Peak memory', 'megabytes', 1.25],
  ];
  printBars(
    `${app.name}: time against babel-loader with transform-runtime`,
    bars.map(([figure, key, limit]) => ({
      figure,
      measured: ratio(ours[key], peer[key], 2),
      bar: `≤ ${limit.toFixed(2)}×`,
      met: ours[key] <= limit * peer[key],
    })),
  );
}

module.exports = { measureTime };
