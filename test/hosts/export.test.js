const fs = require('node:fs');
const path = require('node:path');
const { h2split } = require('../support/cli');
const { hinted } = require('../support/http-client');
const { APP, createOutput, page } = require('../support/output-folder');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const ICONS = (folder) => ({
  routes: [{ path: '/', assets: [] }],
  assets: Object.fromEntries(Array.from({ length: 101 }, (_, n) => [`${folder}a.${n}.png`, {}])),
});
const CACHED = 'Cache-Control: public, max-age=31536000, immutable';

async function exportHeaders(dist, format = 'headers') {
  const { stderr } = await h2split(['export', dist, '--format', format]);
  const text = fs.readFileSync(path.join(dist, '_headers'), 'utf8');
  const rules = [...text.matchAll(/^(\/.*)\n((?: .*\n)+)/gm)].map(([, url, body]) => [
    url,
    body.trim(),
  ]);
  return { stderr, text, rules: Object.fromEntries(rules) };
}

test('_headers hints each route and caches each hashed file', async () => {
  const { rules, stderr } = await exportHeaders(createOutput(APP));
  expect(hinted({ link: rules['/blog/:p1'] })).toEqual([...MAIN, '/post.3c.js']);
  expect(rules['/admin']).toBe(rules['/admin/*']);
  expect([rules['/old.7a.js'], rules['/worker.js']]).toEqual([CACHED, undefined]);
  expect(stderr).toMatch('Delete report.html before you upload');
});

test("a rule hints nothing that another route's URL does not need", async () => {
  const routes = [page('/blog/New'), page('/blog/:slug', 'post.3c.js'), page('/*', 'admin.4d.js')];
  const { rules, stderr } = await exportHeaders(createOutput({ ...APP, routes }));
  for (const url of ['/blog/New', '/blog/:p1', '/*'])
    expect(hinted({ link: rules[url] })).toEqual(MAIN);
  expect(stderr).toMatch('hint only what those need too: /blog/:slug, /*');
});

test('a rule cannot hold a pattern, so it hints only what the routes on both sides need', async () => {
  const routes = [
    { ...page('/blog/:id', 'post.3c.js'), patterns: { id: '\\d+' } },
    page('/blog/:slug', 'admin.4d.js'),
  ];
  const { rules } = await exportHeaders(createOutput({ ...APP, routes }));
  expect(hinted({ link: rules['/blog/:p1'] })).toEqual(MAIN);
});

test("the team's own rules stay, however often it runs", async () => {
  const own = '/*\n  X-Frame-Options: DENY\n';
  const dist = createOutput({ ...APP, unlisted: { _headers: `\ufeff${own}` } });
  const { text } = await exportHeaders(dist);
  expect(text.startsWith(own)).toBe(true);
  expect((await exportHeaders(dist)).text).toBe(text);
});

test("at Cloudflare's limits it joins a folder's rules, or warns", async () => {
  expect(await exportHeaders(createOutput(ICONS('static/')))).toMatchObject({
    stderr: '',
    rules: { '/static/*': CACHED },
  });
  expect((await exportHeaders(createOutput(ICONS('')))).stderr).toMatch('has 101 rules');

  const long = {
    routes: [{ path: '/', assets: ['a.js'] }],
    assets: { 'a.js': { url: `/a.js?${'a'.repeat(2000)}` } },
  };
  expect((await exportHeaders(createOutput(long))).stderr).toMatch('2000 characters a line');
});

test("our lines join the team's rule for the same path, which Cloudflare keeps only once", async () => {
  const own = '/*\r\n  X-Frame-Options: DENY\r\n\r\n# Ours\r\n/b\r\n  ! Link\r\n';
  const dist = createOutput({ ...APP, routes: [page('/*')], unlisted: { _headers: own } });
  const { text } = await exportHeaders(dist);
  expect(text.match(/^\/\*\r$/gm)).toHaveLength(1);
  expect(text).toMatch(/^\/\*\r\n {2}X-Frame-Options: DENY\r\n.*\r\n {2}Link: /);
  expect((await exportHeaders(dist)).text).toBe(text);
  expect(text.replace(/ *# Start.*?# End.*?\n/gs, '')).toBe(own);
});

test("a file that the team's Cache-Control covers gets no second one", async () => {
  const _headers = '/:name.css\n  cache-control: max-age=5\n';
  const { rules, stderr } = await exportHeaders(createOutput({ ...APP, unlisted: { _headers } }));
  expect([rules['/main.2b.css'], rules['/main.1a.js']]).toEqual([undefined, CACHED]);
  expect(stderr).toMatch('Your rules for /:name.css set Cache-Control');
});

test('nothing that is missing or may change is cached for good', async () => {
  const joined = createOutput(ICONS('static/'));
  const { text } = await exportHeaders(joined);
  expect(fs.readFileSync(path.join(joined, 'static/404.html'), 'utf8')).toMatch('Not Found');
  expect((await exportHeaders(joined)).text).toBe(text);

  const netlify = await exportHeaders(createOutput(ICONS('static/')), 'netlify');
  expect([netlify.stderr, Object.keys(netlify.rules).length]).toEqual(['', 101]);

  const mixed = createOutput({ ...ICONS('static/'), unlisted: { 'static/config.js': '' } });
  fs.rmSync(path.join(mixed, 'static/a.0.png'));
  const { rules } = await exportHeaders(mixed);
  expect(['*', 'a.0.png', 'a.1.png'].map((name) => rules[`/static/${name}`])).toEqual([
    undefined,
    undefined,
    CACHED,
  ]);
});

test.each([
  ['headers', '_headers', '  X-Frame-Options: DENY\n', 'line 1 is neither'],
  [
    'headers',
    '_headers',
    '# Start of the rules by h2split. What lies outside them is kept.\n/a\n',
    'follows line 1',
  ],
  ['headers', '_headers', Buffer.from('# café', 'latin1'), 'neither UTF-8'],
  ['vercel', 'vercel.json', '{ "headers": [', 'not plain JSON'],
  ['vercel', 'vercel.json', '{ "rewrites": {} }', '"rewrites" is not a list'],
  ['firebase', 'firebase.json', '[]', 'not an object'],
  ['firebase', 'firebase.json', '{ "hosting": [{}, {}] }', 'No site in'],
])('%s leaves untouched a %s with %j', async (format, name, content, message) => {
  const dist = createOutput({ ...APP, unlisted: { [name]: content } });
  const { code, stderr } = await h2split(['export', dist, '--format', format]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(fs.readFileSync(path.join(dist, name)).equals(Buffer.from(content))).toBe(true);
});

test('a name that would be a placeholder is left out, with a warning', async () => {
  const dist = createOutput({ routes: [], assets: { 'admin:users.1a.js': {}, 'a\n b.2b.js': {} } });
  const { rules, stderr } = await exportHeaders(dist);
  expect(rules).toEqual({ '/a%0A%20b.2b.js': CACHED });
  expect(stderr).toMatch('the rules for /admin:users.1a.js are left out');
});

test('push_manifest.json lists the files of each route', async () => {
  const dist = createOutput(APP);
  await h2split(['export', dist, '--format', 'push_manifest']);
  expect(
    JSON.parse(fs.readFileSync(path.join(dist, 'push_manifest.json')))['/users/:name'],
  ).toEqual({
    '/main.2b.css': { type: 'style', weight: 1 },
    '/main.1a.js': { type: 'script', weight: 1 },
  });
});

test("_headers hints a route's origins, and the data that needs no parameter", async () => {
  const fields = { data: ['/api/me', '/api/posts/:slug'], preconnect: ['https://img.example.com'] };
  const routes = [
    { ...page('/blog/:slug'), ...fields },
    { ...page('/*'), data: ['/api/news'] },
  ];
  const { rules } = await exportHeaders(createOutput({ ...APP, routes }));
  expect(hinted({ link: rules['/blog/:p1'] })).toEqual([...fields.preconnect, ...MAIN, '/api/me']);
  expect(hinted({ link: rules['/*'] })).toEqual(MAIN);
});
