// node bench/run.js transpile [--bytes] [--time] [--app demo|real] [--peer-only | --headline]
const { parseArgs } = require('node:util');
const { loadApp } = require('../apps');
const { TARGETS } = require('../sides/baseline');
const { measureBytes } = require('./bytes');
const { SIDES } = require('./sides');
const { measureTime } = require('./time');

function sidesFor(flags) {
  if (flags.headline) return ['ours', 'baseline'];
  return flags['peer-only'] ? ['ours', 'peer'] : Object.keys(SIDES);
}

async function main() {
  const { values } = parseArgs({ strict: false, options: { app: { type: 'string' } } });
  const sides = sidesFor(values);
  for (const name of ['demo', 'real'].filter((name) => (values.app ?? name) === name)) {
    const app = loadApp(name);
    if (values.bytes || !values.time) await measureBytes(app, sides, TARGETS);
    if (values.time || !values.bytes) measureTime(app, sides, TARGETS);
  }
}

main();
