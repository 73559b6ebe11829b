// Builds are kept on disk under a hash of their inputs.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { SCRATCH } = require('../apps');
const { contentsOf, hashOf } = require('../hash');
const { inputsOf } = require('../split/cache');

const METHOD = ['bench/first-visit/apps.js', 'bench/first-visit/build.js'];
// The rest of lib/ only serves a build, so a change there needs no new one.
const NOT_BUILDING = ['.tsbuildinfo', 'cli', 'hosts', 'server'];

function codeOf(checkout) {
  const lib = path.join(checkout, 'lib');
  const names = fs.readdirSync(lib).filter((name) => !NOT_BUILDING.includes(name));
  return names.sort().flatMap((name) => contentsOf(path.join(lib, name)));
}

/** What builds `variant` for `side`. `dist` is where it goes. */
function jobFor(variant, { build: kind, checkout }) {
  const hash = hashOf(inputsOf(variant.original, METHOD), ...(checkout ? codeOf(checkout) : []));
  const dist = path.join(SCRATCH, 'first-visit', `${variant.name}-${kind}-${hash.slice(0, 10)}`);
  return { app: variant.name, kind, checkout, dist };
}

async function build(job) {
  const start = performance.now();
  const dist = `${job.dist}.partial`;
  const args = [path.join(__dirname, 'build.js'), JSON.stringify({ ...job, dist })];
  fs.rmSync(dist, { recursive: true, force: true });
  const [code] = await once(spawn(process.execPath, args, { stdio: ['ignore', 2, 2] }), 'exit');
  if (code !== 0) return false;
  fs.renameSync(dist, job.dist);
  const seconds = Math.round((performance.now() - start) / 1000);
  console.error(`Built ${path.basename(job.dist)} in ${seconds} s`);
  return true;
}

/** Runs the jobs whose folders are missing, one on each core. */
async function buildMissing(jobs) {
  const distinct = new Map(jobs.map((job) => [job.dist, job]));
  const queue = [...distinct.values()].filter(({ dist }) => !fs.existsSync(dist));
  const failed = [];
  async function work() {
    for (let job; (job = queue.shift());) {
      if (!(await build(job))) failed.push(`${job.app} (${job.kind})`);
    }
  }
  await Promise.all(Array.from({ length: os.availableParallelism() }, work));
  if (failed.length > 0) throw new Error(`These builds failed: ${failed.join(', ')}.`);
}

module.exports = { buildMissing, jobFor };
