const { execFile } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { h2load, startContender } = require('./load');

const WARM_UP = 12_000;
// Over HTTP/2, a shorter run is swayed by whether a full collection falls within it.
const COUNTED = 12_000;

/** The instructions that a warm server runs for a request, by valgrind's callgrind. */
async function countInstructions(name, dir, load) {
  const file = path.join(dir, `../callgrind.${name}`);
  const tool = ['-q', '--tool=callgrind', '--instr-atstart=no', `--callgrind-out-file=${file}`];
  const server = await startContender(name, load.protocol, dir, {
    execPath: 'valgrind',
    execArgv: [...tool, process.execPath, '--single-threaded'],
  });
  const count = (state) =>
    promisify(execFile)('callgrind_control', ['-i', state, `${server.child.pid}`]);

  // Twice, as the first connections to close undo some of the compiler's work.
  for (const requests of [WARM_UP / 2, WARM_UP / 2]) await h2load(server, { ...load, requests });
  await count('on');
  await h2load(server, { ...load, requests: COUNTED });
  await count('off');
  server.stop();
  await once(server.child, 'exit');
  return Math.round(/^totals: (\d+)/m.exec(fs.readFileSync(file, 'utf8'))[1] / COUNTED);
}

module.exports = { countInstructions };
