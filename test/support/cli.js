const { execFile } = require('node:child_process');
const path = require('node:path');
const { CLI } = require('./nginx');

const ENV = {
  ...process.env,
  // Keeps the development certificate out of the user's own cache.
  XDG_CACHE_HOME: path.resolve(__dirname, '../../.tmp/cache'),
  NO_COLOR: '1',
  // Jest sets this on a terminal, and it would win over NO_COLOR.
  FORCE_COLOR: undefined,
};

/** Runs the command to its end: `{ code, stdout, stderr }`. */
function h2split(args, options) {
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, ...args], { env: ENV, ...options }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

module.exports = { CLI, ENV, h2split };
