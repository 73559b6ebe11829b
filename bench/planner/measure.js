// Builds one app and prints what the split stage took, as JSON.
const path = require('node:path');
const v8 = require('node:v8');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { loadApp, SCRATCH } = require('../apps');
const { withWebpack } = require('../sides/bundlers');

const { app: name, size, untilPlanned } = JSON.parse(process.argv[2]);
const result = { planning: 0, allocated: 0 };

/** All that `work` allocates, kept or not: an upper bound on its peak. */
function allocatedBy(work) {
  const profiler = new v8.GCProfiler();
  const before = v8.getHeapStatistics().used_heap_size;
  profiler.start();
  work();
  const used = (moment) => moment.heapStatistics.usedHeapSize;
  const collected = profiler.stop().statistics.map((gc) => used(gc.beforeGC) - used(gc.afterGC));
  return collected.reduce((a, b) => a + b, v8.getHeapStatistics().used_heap_size - before);
}

function measured(tap) {
  if (tap.name !== 'H2SplitPlugin') return tap;
  const fn = (...args) => {
    result.allocated += allocatedBy(() => {
      const start = performance.now();
      tap.fn(...args);
      result.planning += performance.now() - start;
    });
  };
  return { ...tap, fn };
}

function probe(compiler) {
  compiler.hooks.thisCompilation.tap('probe', ({ hooks, modules }) => {
    for (const hook of [hooks.optimizeChunks, hooks.beforeModuleIds, hooks.beforeChunkIds]) {
      hook.intercept({ register: measured });
    }
    hooks.afterChunks.tap('probe', () => (result.modules = modules.size));
    if (!untilPlanned) return;
    hooks.afterChunks.tap('probe', () => global.gc());
    hooks.afterOptimizeChunkIds.tap('probe', () => {
      console.log(JSON.stringify(result));
      process.exit();
    });
  });
}

async function main() {
  const app = loadApp(name, { size }).copy('planner');
  const plugin = new H2SplitPlugin({ routes: app.routesOption, transpile: false, compress: false });
  const output = path.join(SCRATCH, 'planner');
  const { startTime, endTime } = await withWebpack(app, output, { plugins: [probe, plugin] });
  console.log(JSON.stringify({ ...result, build: endTime - startTime }));
}

main();
