// node bench/run.js split [--app demo,real,generated] [--size 200] [--side ours,all,...]
//                         [--quick] [--files]
// Cold is a first visit to one route, and the tour one visit to them all. The floor is the same
// built alone as one file. An edit costs what a visitor who holds the tour fetches to repeat it.
// `--quick` visits a sample and makes no edit. `--files` lists who loads and changes each file.
const { parseArgs } = require('node:util');
const { APP_NAMES, loadApp } = require('../apps');
const { chosen } = require('../flags');
const { SIDES } = require('../sides');
const { measureBytes } = require('./bytes');
const { printBytes, printFiles } = require('./bytes-tables');

async function main() {
  const text = { type: 'string' };
  const options = { app: text, side: text, size: text };
  const { values: flags } = parseArgs({ strict: false, options });
  const sides = chosen(flags, 'side', Object.keys(SIDES));
  for (const name of chosen(flags, 'app', APP_NAMES)) {
    const app = loadApp(name, { size: flags.size && Number(flags.size) });
    const measured = await measureBytes(app, { sides, quick: flags.quick });
    if (flags.files) measured.results.forEach((side) => printFiles(app, side));
    printBytes(app, measured);
  }
}

main();
