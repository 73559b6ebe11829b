const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { Cache } = require('../../lib/server/cache');
const { NAVIGATION, get, hinted } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { APP, createOutput, filler, page, sha256 } = require('../support/output-folder');
const { startServer } = require('../support/servers');

const BROTLI = { 'accept-encoding': 'gzip, br' };
const DECODERS = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync };

const serve = async (dist, options) => closeAfterTest(await startServer('node', dist, { options }));
const decoded = ({ headers, body }) => `${DECODERS[headers['content-encoding']](body)}`;

/** Replaces text as `sed -i` does in an image whose files all have one date. */
function edit(dist, name, from, to) {
  const file = path.join(dist, name);
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to));
  fs.utimesSync(file, 1, 1);
}

describe('a file that was edited after the build', () => {
  test.each(['index.html', 'worker.js', 'main.1a.js'])(
    '%s is compressed anew, even at the same size, and gets no 304',
    async (name) => {
      const dist = createOutput(APP);
      fs.utimesSync(path.join(dist, name), 1, 1);
      const server = await serve(dist);
      const { etag } = (await get(server, `/${name}`, BROTLI)).headers;

      edit(dist, name, '/*', '/!');
      for (const encoding of ['br', 'gzip']) {
        const held = { 'accept-encoding': encoding, 'if-none-match': etag };
        const answer = await get(server, `/${name}`, held);
        expect(answer.headers['content-encoding']).toBe(encoding);
        expect(decoded(answer)).toBe(filler(name).replace('/*', '/!'));
      }
    },
  );

  test('gets no outdated delta', async () => {
    const deltas = [{ file: 'a.dcz', dictionary: sha256('old'), size: 5 }];
    const assets = { 'a.1a.js': { deltas, sha256: sha256(filler('a.1a.js')) } };
    const dist = createOutput({ routes: [], assets, unlisted: { 'a.dcz': 'delta' } });
    const server = await serve(dist);
    const offer = { 'accept-encoding': 'br, dcz', 'available-dictionary': `:${sha256('old')}:` };
    expect((await get(server, '/a.1a.js', offer)).text).toBe('delta');
    edit(dist, 'a.1a.js', '/*', '/!');
    expect(decoded(await get(server, '/a.1a.js', offer))).toMatch(/^\/!/);
  });

  test('has a new ETag, even if it is too large to hold', async () => {
    const dist = createOutput({ ...APP, unlisted: { 'film.mp4': 'a'.repeat(2e6) } });
    edit(dist, 'film.mp4', 'a', 'b');
    const server = await serve(dist);
    const { etag } = (await get(server, '/film.mp4')).headers;
    expect((await get(server, '/film.mp4', { 'if-none-match': etag })).status).toBe(304);
    edit(dist, 'film.mp4', 'b', 'c');
    expect((await get(server, '/film.mp4', { 'if-none-match': etag })).status).toBe(200);
  });
});

test('a damaged copy is not sent', async () => {
  const dist = createOutput(APP);
  fs.truncateSync(path.join(dist, 'main.1a.js.br'), 9);
  expect(decoded(await get(await serve(dist), '/main.1a.js', BROTLI))).toBe(filler('main.1a.js'));
});

test('text that was written after the build is compressed, unless it is tiny or huge', async () => {
  const unlisted = {
    'index.html': filler('late'),
    'tiny.txt': 'tiny',
    'huge.csv': 'a'.repeat(9e6),
    'photo.png': randomBytes(5000),
  };
  const server = await serve(createOutput({ routes: [], assets: {}, unlisted }));
  expect(decoded(await get(server, '/', BROTLI))).toBe(filler('late'));
  expect((await get(server, '/')).headers.vary).toBe('Accept-Encoding');
  for (const url of ['/tiny.txt', '/huge.csv', '/photo.png']) {
    const { status, headers } = await get(server, url, BROTLI);
    expect([status, headers['content-encoding']]).toEqual([200, undefined]);
  }
});

test('the cache makes a value once, and drops the oldest past 64 MB', async () => {
  const cache = new Cache();
  const make = jest.fn(async () => 'made');
  await Promise.all([cache.obtain('a', 30e6, make), cache.obtain('a', 30e6, make)]);
  expect(make).toHaveBeenCalledTimes(1);
  cache.set('b', 'b', 30e6);
  cache.set('c', 'c', 30e6);
  expect(['a', 'b', 'c'].map((key) => cache.get(key))).toEqual([undefined, 'b', 'c']);
});

test('a colon in a name is text to the URL pattern of Use-As-Dictionary', async () => {
  const assets = {
    'a:b.1a.js': { successors: 'a:b.*.js' },
    'c:2b.js': { successors: 'c:*.js', immutable: true },
  };
  const server = await serve(createOutput({ routes: [], assets }));
  const patternOf = async (url) => (await get(server, url)).headers['use-as-dictionary'];
  expect(await patternOf('/a:b.1a.js')).toBe(String.raw`match="/a{\\:}b.*.js"`);
  expect(await patternOf('/c:2b.js')).toBe(String.raw`match="/c{\\:*}.js"`);
});

test('conditions and ranges follow RFC 9110', async () => {
  const server = await serve(createOutput(APP));
  const { etag } = (await get(server, '/worker.js')).headers;
  for (const [headers, status] of [
    [{ 'if-match': `"other", ${etag}` }, 200],
    [{ 'if-match': '*' }, 200],
    [{ 'if-match': `W/${etag}` }, 412],
    [{ 'if-match': '"other"', range: 'bytes=1-' }, 412],
    [{ 'if-match': '"other"', 'if-none-match': etag }, 412],
    [{ 'if-none-match': etag, range: 'bytes=99999-' }, 304],
    [{ 'if-range': etag, range: 'Bytes=1-' }, 206],
    [{ 'if-range': `W/${etag}`, range: 'bytes=1-' }, 200],
    [{ range: 'bytes=-0' }, 416],
    [{ range: 'lines=1-2' }, 200],
    [{ range: 'bytes=1-', ':method': 'HEAD' }, 200],
  ]) {
    expect([headers, (await get(server, '/worker.js', headers)).status]).toEqual([headers, status]);
  }
  expect((await get(server, '/worker.js', { range: 'bytes=-99999' })).text).toBe(
    filler('worker.js'),
  );
  expect((await get(server, '/empty.txt', { range: 'bytes=-1' })).status).toBe(200);
});

test('a folder that is mounted as a ConfigMap is served, but not its hidden parts', async () => {
  const dist = createOutput(APP);
  const names = ['robots.txt', 'report.html'];
  fs.mkdirSync(path.join(dist, '..2030'));
  fs.symlinkSync('..2030', path.join(dist, '..data'));
  for (const name of names) {
    fs.renameSync(path.join(dist, name), path.join(dist, '..2030', name));
    fs.symlinkSync(`..data/${name}`, path.join(dist, name));
  }
  fs.symlinkSync('report.html', path.join(dist, 'alias.txt'));
  const server = await serve(dist);
  expect((await get(server, '/robots.txt')).text).toBe(APP.unlisted['robots.txt']);
  for (const url of ['/..data/robots.txt', '/..2030/robots.txt', '/report.html', '/alias.txt']) {
    expect((await get(server, url)).status).toBe(404);
  }
});

test("a folder's page gains its slash, and keeps its query", async () => {
  const routes = [page('/'), { path: '/a b', document: 'a b/index.html', assets: [] }];
  const assets = { ...APP.assets, 'a b/index.html': {} };
  const dist = createOutput({ ...APP, publicPath: 'auto', routes, assets });
  const server = await serve(dist, { base: '/app' });
  for (const [url, location] of [
    ['/app?ref=mail', '/app/?ref=mail'],
    ['//app//docs', '/app/docs/'],
    ['/app/a%20b', '/app/a%20b/'],
  ]) {
    const { status, headers } = await get(server, url, NAVIGATION);
    expect([status, headers.location]).toEqual([301, location]);
    expect((await get(server, location, NAVIGATION)).status).toBe(200);
  }
});

describe("with publicPath 'auto'", () => {
  const html =
    '<script src="main.1a.js?v=1"></script><img src=other.png><a href="main.1a.js">é</a>';
  const serveAuto = (content) => {
    const assets = { ...APP.assets, 'index.html': { content } };
    return serve(createOutput({ ...APP, publicPath: 'auto', assets }), { base: '/app' });
  };

  test('a deep link names the files as its hints do', async () => {
    const server = await serveAuto(html);
    expect((await get(server, '/app/admin')).text).toBe(html);
    const { text, headers } = await get(server, '/app/blog/post');
    expect(text).toBe(html.replace('src="main', 'src="/app/main'));
    expect(hinted(headers)).toContain('/app/main.1a.js');
  });

  test('a page with a <base> is left alone', async () => {
    const based = `<base href="/app/">${html}`;
    expect((await get(await serveAuto(based), '/app/blog/post')).text).toBe(based);
  });

  test("a script that looks in the deep link's folder is sent to the file", async () => {
    const server = await serveAuto(html);
    const ask = (url) => get(server, url, { 'sec-fetch-dest': 'script' });
    expect((await ask('/app/blog/post.3c.js')).headers.location).toBe('/app/post.3c.js');
    expect((await ask('/app/blog/gone.9f.js')).status).toBe(404);
  });
});
