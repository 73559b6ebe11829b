// node bench/run.js nginx [--rounds N]
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { parseArgs, promisify } = require('node:util');
const { generateConfig, nginxVersion, startNginx } = require('../../test/support/nginx');
const { testCertificate } = require('../../test/support/servers');
const { median } = require('../server/load');
const { urlsOf } = require('../server/site');
const { printBars, printTable, ratio } = require('../table');
const { writeSite } = require('./site');

const REQUESTS = 3000;
const BROWSER = ['accept-encoding: gzip', 'user-agent: Chrome/156'];
const { values } = parseArgs({
  options: { rounds: { type: 'string', default: '5' } },
  strict: false,
});

/** What a team writes for a single-page app. It sends the same bodies, but no hints. */
const handWritten = (dir, address, pem) => `server {
  listen ${address} ssl http2;
  ssl_certificate ${pem}; ssl_certificate_key ${pem};
  root ${dir};
  types { text/html html; text/javascript js; }
  gzip on; gzip_comp_level 6; gzip_static on; gzip_vary on;
  location ~ \\.[0-9a-f]+\\.js$ { expires max; }
  location / { try_files $uri /index.html; expires epoch; }
}`;

async function start(configure) {
  let text, since;
  const nginx = await startNginx((port) => {
    text = configure(`127.0.0.1:${port}`);
    since = performance.now();
    return text;
  });
  const [worker] = /\d+/.exec(nginx.logged(/start worker process \d+/g)[0]);
  return { ...nginx, worker, kilobytes: text.length / 1000, loadMs: performance.now() - since };
}

/** The worker's CPU time for one request, and the bytes of all bodies. */
async function load({ port, worker }, urls, destination) {
  const microseconds = () => parseInt(fs.readFileSync(`/proc/${worker}/schedstat`, 'utf8')) / 1000;
  const headers = [...BROWSER, `sec-fetch-dest: ${destination}`].flatMap((header) => [
    '-H',
    header,
  ]);
  const targets = urls.map((url) => `https://127.0.0.1:${port}${url}`);
  const before = microseconds();
  const { stdout } = await promisify(execFile)('h2load', [
    `-n${REQUESTS}`,
    '-c4',
    '-m8',
    ...headers,
    ...targets,
  ]);
  if (!stdout.includes(` ${REQUESTS} 2xx`)) throw new Error(`Some requests failed:\n${stdout}`);
  return { cpu: (microseconds() - before) / REQUESTS, bytes: /\((\d+)\) data/.exec(stdout)[1] };
}

async function compare(servers, urls, destination) {
  const runs = servers.map(() => []);
  for (let round = 0; round <= Number(values.rounds); round++) {
    for (const [side, server] of servers.entries())
      runs[side].push(await load(server, urls, destination));
  }
  if (new Set(runs.flat().map(({ bytes }) => bytes)).size > 1)
    throw new Error('The bodies differ.');
  // The first round warms up.
  return runs.map((results) => median(results.slice(1).map(({ cpu }) => cpu)));
}

async function main() {
  const { file } = await testCertificate();
  const [rows, bars] = [[], []];
  for (const count of [50, 5000]) {
    const dir = path.join(__dirname, '../.tmp/nginx', `${count}`);
    const routes = writeSite(dir, count);
    const flags = ['--cert', file, '--key', file, '--listen'];
    const ours = await start((address) => generateConfig(dir, [...flags, address]));
    const peer = await start((address) => handWritten(dir, address, file));
    try {
      const files = urlsOf(
        routes.map(({ assets }) => ({ path: `/${assets.at(-1)}` })),
        500,
      );
      for (const [label, urls, destination] of [
        ['page', urlsOf(routes, 500), 'document'],
        ['script', files, 'script'],
      ]) {
        const [cost, base] = await compare([ours, peer], urls, destination);
        rows.push([`A ${label}, ${count} routes`, cost, base, ratio(cost, base, 1)]);
      }
    } finally {
      await Promise.all([ours.close(), peer.close()]);
    }
    bars.push({
      figure: `Loading ${count} routes, ${Math.round(ours.kilobytes)} kB`,
      measured: `${Math.round(ours.loadMs)} ms`,
      bar: 'under 2,000 ms',
      met: ours.loadMs < 2000,
    });
  }
  printTable(
    `CPU µs a request, NGINX ${nginxVersion()}`,
    ['Request', 'h2split', 'Hand-written', 'Ratio'],
    rows,
  );
  printBars('From the start of NGINX to its first worker', bars);
}

main();
