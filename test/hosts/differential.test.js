const path = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const zlib = require('node:zlib');
const fc = require('fast-check');
const { routeKey } = require('../../lib/manifest/route-path');
const { NAVIGATION, ask, connect } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { generateConfig } = require('../support/nginx');
const { APP, createPublicOutput } = require('../support/output-folder');
const { startServer, startWebServer, testCertificate, WEB_SERVERS } = require('../support/servers');

const WORDS = ['a', 'B', 'app', 'docs', 'café', 'x y', 'c++', '$1', 'v1.2', 'feed.xml', '50%'];
const FILES = ['main.1a.js', 'worker.js', 'robots.txt', 'index.html', 'about.html', 'gone.js'];
const TRAPS = ['.env', '..', '.', '', 'push-manifest.json', 'report.html', 'a%2Fb', 'a%0A', '%41'];
const DECODERS = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync };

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
  const routes = paths.map((pattern, index) => ({
    path: pattern,
    document: ['index.html', 'index.html', 'about.html', 'gone.html', undefined][index % 5],
    assets: [`route.${index}.js`],
    ...(index % 4 === 1 && /:id/.test(pattern) && { patterns: { id: '[a-z]{1,4}' } }),
    ...(index % 3 === 0 && { preconnect: ['https://img.example.com'] }),
    ...(index % 2 === 0 && { data: ['/api/me', ...(/:id/.test(pattern) ? ['/api/:id?a=b'] : [])] }),
  }));
  const own = Object.fromEntries(
    routes.map(({ assets }) => [assets[0], { content: '', integrity: 'sha256-a+/= sha384-b' }]),
  );
  return { ...APP, publicPath, routes, hashRoutes: [], assets: { ...APP.assets, ...own } };
}

/** Only a hashed file comes from the build's copies everywhere. Others are compressed as sent. */
async function observe(session, { prefix, segments, suffix, purpose, encoding }) {
  const url = `${prefix}/${segments.join('/')}${suffix}`;
  const answer = await ask(session, url, { ...purpose, 'accept-encoding': encoding });
  const { status, headers, body } = answer;
  const { link, location, 'cache-control': caching, 'content-encoding': coding } = headers;
  if (status === 301) return { url, purpose, status, to: resolved(location) };
  if (status !== 200) return { url, purpose, status };
  const text = String((DECODERS[coding] ?? String)(body)).split('\n')[0];
  const stored = caching.includes('immutable') && coding;
  return { url, purpose, status, link, caching, type: headers['content-type'], stored, text };
}

function resolved(location) {
  const { pathname, search } = new URL(location, 'https://site.test');
  return path.posix.normalize(decodeURIComponent(pathname)) + search;
}

/** A config fills in a parameter only from a URL as a browser sends it. */
function withoutFilledData(seen) {
  const isAsEncoded = (part) =>
    !/^\.\.?$/.test(part) && encodeURIComponent(decodeURIComponent(part)) === part;
  if (seen.url.split('?')[0].split('/').every(isAsEncoded)) return seen;
  return { ...seen, link: seen.link?.replace(/, <\/api\/[^>]*a=b>[^,]*/, '') };
}

/** Where a server reads a URL otherwise than Node does, before any config has a say. */
const READS_OTHERWISE = {
  caddy: ({ url, status }) => status === 400 || /\/\.\.?(\?|$)/.test(url),
};

/** The lone `--include` has conditions in place of maps, and so is a server of its own here. */
async function startIncluded(dist, flags) {
  const { cert, file } = await testCertificate();
  const nginx = await startWebServer(
    'nginx',
    (port) => `server {
      listen 127.0.0.1:${port} ssl http2; ssl_certificate ${file}; ssl_certificate_key ${file};
      ${generateConfig(dist, ['--include', ...flags])}
    }`,
  );
  return { ...nginx, cert, origin: `https://127.0.0.1:${nginx.port}` };
}

describe.each([
  [1, '/', '/'],
  [2, 'auto', '/'],
  [3, '/static/', '/'],
  [4, 'auto', '/app'],
  [5, 'https://cdn.example.com/static/', '/app'],
])('on site %i, with the public path %s under %s', (seed, publicPath, base) => {
  const requests = fc.sample(request, { seed, numRuns: 400 });
  const settings = { options: { base }, flags: ['--base', base] };
  let dist, byNode;

  async function answersOf(server) {
    const session = connect(server, { enablePush: false });
    const answers = [];
    for (let start = 0; start < requests.length; start += 10) {
      const batch = requests.slice(start, start + 10);
      answers.push(...(await Promise.all(batch.map((one) => observe(session, one)))));
    }
    session.destroy();
    return answers.map(withoutFilledData);
  }

  beforeAll(async () => {
    dist = createPublicOutput(siteOf(seed, publicPath));
    const node = await startServer('node', dist, settings);
    byNode = await answersOf(node).finally(node.close);
    expect(new Set(byNode.map(({ status, link }) => `${status} ${link}`)).size).toBeGreaterThan(6);
  });

  test.each([...WEB_SERVERS, ...(base === '/' ? ['nginx --include'] : [])])(
    '%s answers as Node does',
    async (kind) => {
      const server = closeAfterTest(
        await (WEB_SERVERS.includes(kind)
          ? startServer(kind, dist, settings)
          : startIncluded(dist, settings.flags)),
      );
      const differences = (await answersOf(server))
        .map((answer, index) => ({ answer, byNode: byNode[index] }))
        .filter(
          ({ answer, byNode }) =>
            !READS_OTHERWISE[kind]?.(byNode) && !isDeepStrictEqual(answer, byNode),
        );
      expect(differences.slice(0, 3)).toEqual([]);
    },
  );
});
