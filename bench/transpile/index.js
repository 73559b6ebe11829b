// node bench/run.js transpile [--bytes] [--time] [--app demo|real] [--peer-only]
const { parseArgs } = require('node:util');
const { loadApp } = require('../apps');
const { measureBytes } = require('./bytes');
const { SIDES } = require('./sides');
const { measureTime } = require('./time');

const TARGETS = 'chrome 80, safari 13.1, firefox 78';

async function main() {
  const { values } = parseArgs({ strict: false, options: { app: { type: 'string' } } });
  const sides = values['peer-only'] ? ['ours', 'peer'] : Object.keys(SIDES);
  for (const name of ['demo', 'real'].filter((name) => (values.app ?? name) === name)) {
    const app = loadApp(name);
    if (values.bytes || !values.time) await measureBytes(app, sides, TARGETS);
    if (values.time || !values.bytes) measureTime(app, sides, TARGETS);
  }
}

main();
