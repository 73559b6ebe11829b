const fs = require('node:fs');
const path = require('node:path');
const { h2split } = require('../support/cli');
const { hinted } = require('../support/http-client');
const { APP, createOutput, page } = require('../support/output-folder');

const MAIN = ['/main.2b.css', '/main.1a.js'];
const CACHED = 'Cache-Control: public, max-age=31536000, immutable';

async function exportHeaders(dist) {
  const { stderr } = await h2split(['export', dist, '--format', 'headers']);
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

test("the team's own rules stay, however often it runs", async () => {
  const own = '/*\n  X-Frame-Options: DENY\n';
  const dist = createOutput({ ...APP, unlisted: { _headers: `\ufeff${own}` } });
  const { text } = await exportHeaders(dist);
  expect(text.startsWith(own)).toBe(true);
  expect((await exportHeaders(dist)).text).toBe(text);
});

test("at Cloudflare's limits it joins a folder's rules, or warns", async () => {
  const many = (folder) => ({
    routes: [{ path: '/', assets: [] }],
    assets: Object.fromEntries(Array.from({ length: 101 }, (_, n) => [`${folder}a.${n}.png`, {}])),
  });
  expect(await exportHeaders(createOutput(many('static/')))).toMatchObject({
    stderr: '',
    rules: { '/static/*': CACHED },
  });
  expect((await exportHeaders(createOutput(many('')))).stderr).toMatch('has 101 rules');

  const long = {
    routes: [{ path: '/', assets: ['a.js'] }],
    assets: { 'a.js': { url: `/a.js?${'a'.repeat(2000)}` } },
  };
  expect((await exportHeaders(createOutput(long))).stderr).toMatch('2000 characters a line');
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
