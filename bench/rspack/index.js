// The plugin on Rspack: [--app demo,real] [--part visits,time] [--runs 3]
const { parseArgs } = require('node:util');
const { loadApp } = require('../apps');
const { chosen, exitWith } = require('../flags');
const { printBars } = require('../table');
const { measureTime } = require('./time');
const { compareVisits } = require('./visits');

const PARTS = { visits: compareVisits, time: measureTime };

async function main() {
  const text = { type: 'string' };
  const options = { app: text, part: text, runs: { ...text, default: '3' } };
  const { values: flags } = parseArgs({ options, strict: false });
  const parts = chosen(flags, 'part', Object.keys(PARTS));
  if (!/^[1-9]\d*$/.test(flags.runs)) exitWith('--runs takes a whole number, such as 3.');

  for (const name of chosen(flags, 'app', ['demo', 'real'])) {
    const app = loadApp(name).copy('rspack');
    const bars = [];
    for (const part of parts) bars.push(...(await PARTS[part](app, Number(flags.runs))));
    printBars(`${name}: the plugin on Rspack`, bars);
  }
}

main();
