// node bench/run.js server [--only files|middleware|matching|memory|instructions]
const path = require('node:path');
const { parseArgs } = require('node:util');
const { createMatcher } = require('../../lib/manifest/match');
const { printBars, printTable, ratio } = require('../table');
const { endure } = require('./endurance');
const { countInstructions } = require('./instructions');
const { compare, median } = require('./load');
const { SIZES, routesOf, urlsOf, writeSite } = require('./site');

const PROTOCOLS = ['HTTP/2', 'HTTP/1.1'];
const AS_PAGE = ['accept: text/html,application/xhtml+xml,*/*;q=0.8', 'sec-fetch-dest: document'];
const dir = path.join(__dirname, '../.tmp/server');
const pages = urlsOf(writeSite(dir), 1000);
const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

async function files() {
  const [rows, bars] = [[], []];
  for (const protocol of PROTOCOLS) {
    for (const [stem, requests] of [
      ['small', 5000],
      ['medium', 2500],
      ['large', 128],
    ]) {
      const load = {
        protocol,
        requests,
        urls: [`/${stem}.1a2b3c4d.js`],
        headers: ['accept-encoding: gzip, br'],
      };
      const [ours, peer] = await compare(['files', 'sirv'], dir, load, 5);
      const label = `${SIZES[stem] / 1000} kB, ${protocol}`;
      rows.push([label, ours.rate, peer.rate, ours.cpu, peer.cpu]);
      bars.push({
        figure: `Throughput against sirv: ${label}`,
        measured: ratio(ours.rate, peer.rate, 2),
        bar: 'at least 1×',
        met: ours.rate >= peer.rate,
      });
    }
  }
  printTable(
    'Static files',
    ['File', 'h2split req/s', 'sirv req/s', 'h2split CPU µs', 'sirv CPU µs'],
    rows,
  );
  return bars;
}

async function middleware() {
  const [rows, bars] = [[], []];
  for (const protocol of PROTOCOLS) {
    const load = {
      protocol,
      requests: protocol === 'HTTP/2' ? 10000 : 20000,
      urls: pages,
      headers: AS_PAGE,
    };
    const [ours, bare] = await compare(['middleware', 'bare'], dir, load, 15);
    rows.push([protocol, ours.rate, bare.rate, ours.cpu.toFixed(1), bare.cpu.toFixed(1)]);
    const cost = ours.cpu / bare.cpu - 1;
    bars.push({
      figure: `Middleware's CPU over a bare handler, ${protocol}`,
      measured: `${(cost * 100).toFixed(1)}%`,
      bar: 'under 5%',
      met: cost < 0.05,
    });
  }
  printTable(
    'Pages',
    ['Protocol', 'Middleware req/s', 'Bare req/s', 'Middleware CPU µs', 'Bare CPU µs'],
    rows,
  );
  return bars;
}

/** The same cost by a count that the machine's load does not sway. It leaves out the kernel's work. */
async function instructions() {
  const rows = [];
  for (const protocol of PROTOCOLS) {
    const load = { protocol, urls: pages, headers: AS_PAGE };
    const [ours, bare] = await Promise.all(
      ['middleware', 'bare'].map((name) => countInstructions(name, dir, load)),
    );
    rows.push([protocol, ours, bare, `${((ours / bare - 1) * 100).toFixed(1)}%`]);
  }
  printTable('Instructions for a page', ['Protocol', 'Middleware', 'Bare', 'Cost'], rows);
}

function matching() {
  const sides = [50, 5000].map((count) => {
    const routes = routesOf(count);
    return { count, match: createMatcher(routes), urls: urlsOf(routes, 100_000), times: [] };
  });
  for (let round = 0; round < 15; round++) {
    for (const { match, urls, times } of sides) {
      const start = process.cpuUsage();
      for (const url of urls) if (!match(url)) throw new Error(`No route matches ${url}.`);
      times.push((process.cpuUsage(start).user * 1e3) / urls.length);
    }
  }
  const [few, many] = sides.map(({ times }) => median(times));
  printTable(
    'Matching',
    ['Routes', 'CPU ns a URL'],
    [
      [50, few],
      [5000, many],
    ],
  );
  return [
    {
      figure: 'Matching at 5,000 routes against 50',
      measured: ratio(many, few, 2),
      bar: 'at most 2×',
      met: many <= 2 * few,
    },
  ];
}

async function memory() {
  const { samples, errors } = await endure(dir, pages, 100_000);
  printTable(
    'Memory, with every tenth request aborted',
    ['Requests', 'Heap and buffers, MB', 'Resident, MB', 'Descriptors'],
    samples.map(({ sent, live, rss, descriptors }) => [
      sent,
      megabytes(live),
      megabytes(rss),
      descriptors,
    ]),
  );
  const growth = samples.at(-1).live - samples[0].live;
  return [
    {
      figure: 'Growth from 20,000 to 100,000 requests',
      measured: `${megabytes(growth)} MB`,
      bar: 'under 1 MB',
      met: growth < 1e6,
    },
    { figure: 'Errors', measured: errors, bar: 'none', met: errors === 0 },
  ];
}

async function main() {
  const { only } = parseArgs({ strict: false, options: { only: { type: 'string' } } }).values;
  if (only === 'instructions') return instructions();
  const bars = [];
  for (const [name, part] of Object.entries({ files, middleware, matching, memory })) {
    if (!only || only === name) bars.push(...(await part()));
  }
  printBars('Bars', bars);
}

main();
