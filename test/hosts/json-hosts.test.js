const fs = require('node:fs');
const path = require('node:path');
const vercel = require('@vercel/routing-utils');
const Ajv = require('ajv');
const fc = require('fast-check');
const { notAFile } = require('../../lib/hosts/static/url-patterns');
const { h2split } = require('../support/cli');
const { hinted } = require('../support/http-client');
const { APP, createOutput, page } = require('../support/output-folder');

const MAIN = ['/main.2b.css', '/main.1a.js'];

/** Each host's rules as `{ regex, headers, destination }`. Vercel's own code checks and reads its. */
const HOSTS = {
  vercel(json) {
    const ajv = new Ajv({ strict: false });
    expect(ajv.validate(vercel.headersSchema, json.headers) || ajv.errors).toBe(true);
    expect(ajv.validate(vercel.rewritesSchema, json.rewrites) || ajv.errors).toBe(true);
    const { routes, error } = vercel.getTransformedRoutes(json);
    expect(error).toBeNull();
    return routes
      .filter(({ src, status }) => src && !status)
      .map(({ src, headers, dest }) => ({ regex: new RegExp(src), headers, destination: dest }));
  },
  firebase: ({ hosting }) =>
    [...hosting.headers, ...hosting.rewrites].map(({ regex, headers = [], destination }) => {
      expect(regex).not.toMatch(/\(\?[!=<]/);
      const entries = headers.map(({ key, value }) => [key, value]);
      return { regex: new RegExp(regex, 'u'), headers: Object.fromEntries(entries), destination };
    }),
};

async function exportTo(host, dist, { file = path.join(dist, `${host}.json`), flags = [] } = {}) {
  const { code, stderr } = await h2split(['export', dist, '--format', host, ...flags]);
  expect([code, stderr]).toEqual([0, expect.any(String)]);
  const text = fs.readFileSync(file, 'utf8');
  const json = JSON.parse(text);
  function visit(url) {
    const matching = HOSTS[host](json).filter(({ regex }) => regex.test(url));
    const { Link: link, ...headers } = Object.assign({}, ...matching.map((rule) => rule.headers));
    const shows = matching.find(({ destination }) => destination)?.destination;
    return { shows, hints: hinted({ link }), caching: headers['Cache-Control'] };
  }
  return { text, json, stderr, visit };
}

describe.each(Object.keys(HOSTS))('%s', (host) => {
  const asConfig = (rules) =>
    host === 'vercel' ? rules : { hosting: { public: 'dist', ...rules } };

  test('pages get their documents and hints, and only hashed files are cached', async () => {
    const routes = [...APP.routes, page('/blog/New'), page('/:lang?/shop', 'admin.4d.js')];
    const { visit } = await exportTo(host, createOutput({ ...APP, routes }));
    for (const [url, shows, hints] of [
      ['/blog/first/', '/index.html', [...MAIN, '/post.3c.js']],
      ['/blog/New', '/index.html', MAIN],
      ['/shop', '/index.html', [...MAIN, '/admin.4d.js']],
      ['/admin', '/index.html', [...MAIN, '/admin.4d.js']],
      ['/admin/a/b', '/index.html', [...MAIN, '/admin.4d.js']],
      ['/feed.xml', '/index.html', MAIN],
      ['/about', '/about.html', ['/main.2b.css']],
      ['/no/jane.doe', '/index.html', []],
    ]) {
      const caching = host === 'firebase' ? 'no-cache' : undefined;
      expect([url, visit(url)]).toEqual([url, { shows, hints, caching }]);
    }
    expect(visit('/old.7a.js')).toEqual({ hints: [], caching: expect.stringMatching('immutable') });
    expect(visit('/worker.js').caching ?? 'no-cache').toBe('no-cache');
  });

  test('a catch-all takes no file, present or missing', async () => {
    const { visit } = await exportTo(host, createOutput({ ...APP, routes: [page('/*')] }));
    for (const url of ['/', '/a/b'])
      expect(visit(url)).toMatchObject({ shows: '/index.html', hints: MAIN });
    expect(visit('/main.1a.js').hints).toEqual([]);
    for (const url of ['/gone.9f.js', '/a/gone.png']) expect(visit(url)).toEqual({ hints: [] });
  });

  test("the project's file keeps what the team has, and loses what an earlier export wrote", async () => {
    const dist = createOutput(APP);
    const file = path.join(dist, `../${host}.json`);
    const key = host === 'vercel' ? 'source' : 'regex';
    const own = {
      headers: [{ [key]: '/main.2b.css', headers: [{ key: 'Cache-Control', value: 'max-age=5' }] }],
      rewrites: [{ [key]: '/blog/old', destination: '/old.html' }],
      trailingSlash: false,
    };
    fs.writeFileSync(file, `\ufeff${JSON.stringify(asConfig(own), null, '\t')}`);
    const { text, visit } = await exportTo(host, dist, { file });
    expect([visit('/main.2b.css').caching, visit('/blog/old').shows]).toEqual([
      'max-age=5',
      '/old.html',
    ]);
    expect((await exportTo(host, dist, { file })).text).toBe(text);
    expect(text).toMatch(/^{\n\t"/);

    const next = createOutput({ routes: [], assets: {} });
    fs.copyFileSync(path.join(next, 'push-manifest.json'), path.join(dist, 'push-manifest.json'));
    expect((await exportTo(host, dist, { file })).json).toEqual(asConfig(own));
  });

  test("the team's catch-all rewrite is named, and a narrower one is not", async () => {
    const dist = createOutput(APP);
    const file = path.join(dist, `../${host}.json`);
    const [narrow, ...wide] =
      host === 'vercel'
        ? ['/api/(.*)', '/(.*)', '/:path*', '/((?!api/).*)']
        : ['/api/**', '**', '/**'];
    const rewrites = [narrow, ...wide].map((source) => ({ source, destination: '/index.html' }));
    fs.writeFileSync(file, JSON.stringify(asConfig({ rewrites })));
    const { stderr } = await exportTo(host, dist, { file });
    expect(stderr.match(/(?<=rewrite of ").*(?=" in .*Remove it)/g)).toEqual(wide);
  });

  test('any character in a route, a name or the base stays text', async () => {
    const odd = ['a"b', '$1', ':x', '(c++)', '*', '{a}', 'a|b', '[é]', 'back\\t', '100%', 'a?'];
    const routes = odd.map((text) => ({
      path: `/${encodeURIComponent(text).replace('*', '%2A')}/:id`,
      document: `${text}.html`,
      assets: [`${text}.1a.js`],
    }));
    const names = odd.flatMap((text) => [`${text}.html`, `${text}.1a.js`]);
    const assets = Object.fromEntries(names.map((name) => [name, {}]));
    const dist = createOutput({ publicPath: 'auto', routes, assets });
    const { visit } = await exportTo(host, dist, { flags: ['--base', '/(a)'] });
    for (const text of odd) {
      const segment = text.replace(/[%\\?]/g, encodeURIComponent);
      const { shows, hints } = visit(new URL(`https://a/(a)/${segment}/1`).pathname);
      expect([shows, ...hints].map(decodeURIComponent)).toEqual([
        `/(a)/${text}.html`,
        `/(a)/${text}.1a.js`,
      ]);
      expect(visit(hints[0]).caching).toMatch('immutable');
    }
    expect(visit('/(a)/other/1')).toEqual({ hints: [] });
  });

  test('a deep link with relative URLs finds its files', async () => {
    const assets = {
      ...APP.assets,
      'index.html': { content: '<script src="main.1a.js"></script>' },
    };
    const { visit, stderr } = await exportTo(
      host,
      createOutput({ ...APP, publicPath: 'auto', assets }),
    );
    expect([visit('/blog/first').hints, visit('/blog/main.1a.js').shows]).toEqual([
      [],
      '/main.1a.js',
    ]);
    expect(stderr).toMatch('The URLs in index.html are relative');
  });
});

test("past Vercel's limit the fallback and the caching stay, and a warning names the rest", async () => {
  const routes = Array.from({ length: 2100 }, (_, n) => page(`/p${n}`));
  const dist = createOutput({
    ...APP,
    routes,
    unlisted: { 'vercel.json': '{ "cleanUrls": true }' },
  });
  const { json, stderr, visit } = await exportTo('vercel', dist);
  expect(json.headers.length + json.rewrites.length).toBe(2048);
  expect([visit('/p999').shows, visit('/main.1a.js').caching]).toEqual([
    '/',
    expect.stringMatching('immutable'),
  ]);
  expect(stderr).toMatch(/takes 2048 rules, so those for \/p\d+.* and 49 more/);
});

test("on Vercel a folder's page gains its slash", async () => {
  const { json } = await exportTo('vercel', createOutput(APP));
  const { src, headers } = vercel.getTransformedRoutes(json).routes.find(({ status }) => status);
  const moved = (url) => url.replace(new RegExp(src), headers.Location);
  expect(['/docs', '/docs/', '/about'].map(moved)).toEqual(['/docs/', '/docs/', '/about']);
});

test("Firebase's rules go to the sites that deploy the build, and leave a function its caching", async () => {
  const dist = createOutput(APP);
  const file = path.join(dist, '../own.json');
  const rewrites = [{ regex: '^/api/', function: 'api' }];
  const other = { target: 'blog', public: 'blog' };
  fs.writeFileSync(
    file,
    JSON.stringify({ hosting: [other, { target: 'app', public: './dist/', rewrites }] }),
  );
  const { json, stderr } = await exportTo('firebase', dist, { file, flags: ['--config', file] });
  expect(json.hosting[0]).toEqual(other);
  const cached = (url) => json.hosting[1].headers.some(({ regex }) => new RegExp(regex).test(url));
  expect([cached('/api/orders'), cached('/users/a')]).toEqual([false, true]);
  expect(stderr).toMatch('sends some paths to a server');
});

test("the pattern for a page's name refuses just the extensions of files", () => {
  const regex = new RegExp(
    `^${notAFile({ manifest: { assets: { 'a.woff2': {}, 'a.woff': {} } } })}$`,
  );
  const pieces = fc.constantFrom('.', '.', 'js', 'on', 'j', 'm', 'ap', 'woff', '2', 'x', 'css');
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 1, maxLength: 4 }), (parts) => {
      const name = parts.join('');
      return regex.test(name) !== /\.(m?js|json|map|css|woff2?)$/.test(name);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
