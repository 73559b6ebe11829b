const fs = require('node:fs');
const { printTable, ratio } = require('../table');
const { SIDES, build } = require('./build');

const LIMIT = 0.2;

const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];

/** The sides take turns, so that a slow minute costs them all. Returns the bars. */
function measureTime(app, count) {
  const runs = Object.fromEntries(Object.keys(SIDES).map((side) => [side, []]));
  for (let turn = 0; turn < count; turn++) {
    for (const side of Object.keys(SIDES)) {
      runs[side].push(build(app, side, { compress: false }));
      fs.rmSync(runs[side].at(-1).dist, { recursive: true });
    }
  }

  const share = (side) => ratio(median(runs[side], 'seconds'), median(runs.baseline, 'seconds'), 2);
  printTable(
    `${app.name}: a cold build without compression`,
    ['Side', 'Seconds', 'Of the baseline', 'CPU seconds', 'Peak memory, MiB'],
    Object.entries(SIDES).map(([side, { label }]) => [
      label,
      median(runs[side], 'seconds').toFixed(2),
      share(side),
      median(runs[side], 'cpuSeconds').toFixed(2),
      median(runs[side], 'megabytes'),
    ]),
  );
  return [
    {
      figure: 'Cold build, against the baseline',
      measured: share('rspack'),
      bar: `≤ ${LIMIT.toFixed(2)}×`,
      met: median(runs.rspack, 'seconds') <= LIMIT * median(runs.baseline, 'seconds'),
    },
  ];
}

module.exports = { measureTime };
