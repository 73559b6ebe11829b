const fc = require('fast-check');
const { routeKey } = require('../../lib/manifest/route-path');
const { NAVIGATION, ask, connect } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { APP, createOutput } = require('../support/output-folder');
const { SERVERS, startServer } = require('../support/servers');

const WORDS = ['a', 'B', 'app', 'docs', 'café', 'x y', 'c++', '$1', 'v1.2', 'feed.xml', '50%'];
const FILES = ['main.1a.js', 'worker.js', 'robots.txt', 'index.html', 'about.html', 'gone.js'];
const TRAPS = ['.env', '..', '.', '', 'push-manifest.json', 'report.html', 'a%2Fb', 'a%0A', '%41'];
const COMPARED = ['link', 'cache-control', 'vary', 'content-encoding', 'content-type'];

const word = fc.constantFrom(...WORDS).map(encodeURIComponent);
const routePath = fc
  .tuple(
    fc.array(fc.oneof(word, word, fc.constantFrom(':id', ':id?')), { maxLength: 3 }),
    fc.constantFrom([], [], [], ['*']),
  )
  .map((parts) => `/${parts.flat().join('/')}`);

const segment = fc.oneof(
  { weight: 6, arbitrary: word },
  { weight: 1, arbitrary: fc.constantFrom(...WORDS).map((text) => encodeURI(text.toUpperCase())) },
  { weight: 3, arbitrary: fc.constantFrom(...FILES, 'jane.doe') },
  { weight: 2, arbitrary: fc.constantFrom(...TRAPS) },
);
const request = fc.record({
  prefix: fc.constantFrom('', '', '/app', '/APP', '/static'),
  segments: fc.array(segment, { maxLength: 3 }),
  suffix: fc.constantFrom('', '', '/', '?q=/a.js', '?%2F'),
  purpose: fc.constantFrom(
    NAVIGATION,
    {},
    { accept: 'application/json' },
    { 'sec-fetch-dest': 'style' },
  ),
  encoding: fc.constantFrom('identity', 'gzip', 'gzip, br'),
});

/** Each route has a file of its own, so that the Link header tells which one matched. */
function siteOf(seed, publicPath) {
  const [paths] = fc.sample(
    fc.uniqueArray(routePath, { selector: routeKey, minLength: 25, maxLength: 25 }),
    { seed, numRuns: 1 },
  );
  const routes = paths.map((path, index) => ({
    path,
    document: ['index.html', 'index.html', 'about.html', 'gone.html', undefined][index % 5],
    assets: [`route.${index}.js`],
  }));
  const own = Object.fromEntries(routes.map(({ assets }) => [assets[0], { content: '' }]));
  return { ...APP, publicPath, routes, hashRoutes: [], assets: { ...APP.assets, ...own } };
}

async function observe(session, { prefix, segments, suffix, purpose, encoding }) {
  const url = `${prefix}/${segments.join('/')}${suffix}`;
  const { status, headers, body } = await ask(session, url, {
    ...purpose,
    'accept-encoding': encoding,
  });
  const seen =
    status === 200 ? [...COMPARED.map((name) => headers[name]), body.toString('hex')] : [];
  return { url, purpose, status, seen };
}

test.each([
  [1, '/', '/'],
  [2, '/', '/'],
  [3, '/static/', '/'],
  [4, 'auto', '/app'],
  [5, 'https://cdn.example.com/static/', '/app'],
])(
  'Node and NGINX agree on site %i, with the public path %s under %s',
  async (seed, publicPath, base) => {
    const dist = createOutput(siteOf(seed, publicPath));
    const sessions = [];
    for (const kind of SERVERS) {
      const settings = { options: { base }, flags: ['--base', base] };
      const server = closeAfterTest(await startServer(kind, dist, settings));
      sessions.push(closeAfterTest(connect(server, { enablePush: false })));
    }

    const outcomes = new Set();
    const requests = fc.sample(request, { seed, numRuns: 600 });
    while (requests.length > 0) {
      const batch = requests.splice(0, 10);
      const [node, nginx] = await Promise.all(
        sessions.map((session) => Promise.all(batch.map((one) => observe(session, one)))),
      );
      const unlessMoved = (_, index) => node[index].status !== 301;
      expect(nginx.filter(unlessMoved)).toEqual(node.filter(unlessMoved));
      node.forEach(({ status, seen }) => outcomes.add(`${status} ${seen[0]}`));
    }
    expect(outcomes.size).toBeGreaterThan(6);
  },
);
