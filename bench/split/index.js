// node bench/run.js split [--part bytes|time] [--app demo,real,generated] [--size 200]
//                         [--side ours,all,...] [--quick] [--files] [--rounds 3]
const { parseArgs } = require('node:util');
const { APP_NAMES, loadApp } = require('../apps');
const { SIDES } = require('../sides');
const { measureBytes, sampleOf } = require('./bytes');
const { printBytes, printFiles } = require('./bytes-tables');
const { measureRenderTime, printRenderTime } = require('./render-time');

const text = { type: 'string' };
const { values: flags } = parseArgs({
  strict: false,
  options: { part: text, app: text, side: text, size: text, rounds: text },
});

function chosen(flag, known, byDefault = known) {
  const names = flags[flag] === undefined ? byDefault : String(flags[flag]).split(',');
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  console.error(`There is no ${flag} "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

function chosenApps(byDefault) {
  const size = flags.size && Number(flags.size);
  return chosen('app', APP_NAMES, byDefault).map((name) => loadApp(name, { size }));
}

const PARTS = {
  async bytes() {
    const sides = chosen('side', Object.keys(SIDES));
    for (const app of chosenApps()) {
      const measured = await measureBytes(app, { sides, quick: flags.quick });
      if (flags.files) measured.results.forEach((side) => printFiles(app, side));
      printBytes(app, measured);
    }
  },

  async time() {
    for (const app of chosenApps(['demo'])) {
      const rounds = Number(flags.rounds ?? 3);
      printRenderTime(app, await measureRenderTime(app, sampleOf(app), rounds));
    }
  },
};

async function main() {
  for (const part of chosen('part', Object.keys(PARTS))) await PARTS[part]();
}

main();
