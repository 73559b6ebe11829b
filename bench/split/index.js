// node bench/run.js split [--app demo,real,generated] [--size 200] [--side ours,all,...]
//                         [--quick] [--files]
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
