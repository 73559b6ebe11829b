const fs = require('node:fs');
const path = require('node:path');
const { loadManifest } = require('../../lib/server');
const { createProject } = require('../support/project');

const route = { path: '/café', assets: ['a.js'] };
const MANIFEST = {
  version: 1,
  routes: [route],
  assets: { 'a.js': { url: '/a.js', as: 'script' } },
};
const TEXT = JSON.stringify(MANIFEST, null, 2);

const folderWith = (content) => createProject({ 'push-manifest.json': content });
const changed = (changes) => JSON.stringify({ ...MANIFEST, ...changes });
const withRoute = (fields) => changed({ routes: [{ ...route, ...fields }] });
const withAsset = (fields) =>
  changed({ assets: { 'a.js': { url: '/a.js', as: 'script', ...fields } } });

test.each([
  ['a byte-order mark', `\ufeff${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 and no mark', Buffer.from(TEXT, 'utf16le')],
])('a manifest with %s loads', (_, content) => {
  expect(loadManifest(folderWith(content))).toEqual(MANIFEST);
});

test.each([
  ['is empty', ' \n'],
  ['is not valid JSON', TEXT.replace('1,', '1,,')],
  ['is not valid JSON', TEXT.replace('"script"', '"script')],
  ['is not valid JSON', TEXT.replace(']', '')],
  ['is cut short', '{ "routes": [{ "path": "/a\\"}]}'],
  ['is neither UTF-8 nor UTF-16', Buffer.from(TEXT, 'latin1')],
  ['is not a manifest of', '<!doctype html>'],
  ['is not a manifest of', '[]'],
  ['is not a manifest of', '{ "index.html": { "/a.js": { "type": "script" } } }'],
  ['is not a manifest of', '{ "version": 3, "mappings": "" }'],
  ['has version 2, and this release reads version 1', '{ "version": 2 }'],
  ['version must be the number 1, not "1"', changed({ version: '1' })],
  ['is not valid JSON', `// routes\n${TEXT}`],
  ['routes must be a list', changed({ routes: {} })],
  [
    'routes[0].path is "a", but it must start with "/"',
    changed({ routes: [{ ...route, path: 'a' }] }),
  ],
  ['match the same URLs', changed({ routes: [route, { ...route, path: '/CAFÉ/' }] })],
  [
    'needs "toString", which "assets" does not list',
    changed({ fallback: { assets: ['toString'] } }),
  ],
  ['routes[0].data must be a list', withRoute({ data: '/api' })],
  [
    'the route "/café" has the data "/api/:id", but the route has no parameter ":id"',
    withRoute({ data: ['/api/:id'] }),
  ],
  ['must be a path on the same origin', withRoute({ data: ['//example.com/api'] })],
  ['must be a path on the same origin', withRoute({ data: ['https://example.com/api'] })],
  ['holds a backslash or a control character', withRoute({ data: ['/\\example.com'] })],
  ['holds a backslash or a control character', withRoute({ data: ['/\t/example.com'] })],
  ['must be an origin with no path', withRoute({ preconnect: ['https://example.com/a'] })],
  ['must be an origin with no path', withRoute({ preconnect: ['https://a>; rel=x, <b'] })],
  ['assets["a.js"].url is missing', withAsset({ url: undefined })],
  ['assets["a.js"].integrity must be', withAsset({ integrity: 'a"\r\nb: c' })],
  ['has 50001 routes, and the limit is 50000', changed({ routes: Array(50001).fill(0) })],
])('one line says that it %s', (message, content) => {
  const dir = folderWith(content);
  expect(() => loadManifest(dir)).toThrow(message);
  expect(() => loadManifest(dir)).toThrow(
    expect.objectContaining({ stack: expect.stringMatching(/^.*push-manifest\.json.*$/) }),
  );
});

test('a manifest that is cut anywhere says so', () => {
  const file = path.join(folderWith(''), 'push-manifest.json');
  const bytes = Buffer.from(TEXT);
  for (let length = 1; length < bytes.length; length++) {
    fs.writeFileSync(file, bytes.subarray(0, length));
    expect(() => loadManifest(file)).toThrow('is cut short');
  }
});

test('a missing or huge manifest is refused', () => {
  expect(() => loadManifest(createProject())).toThrow('There is no manifest at');
  const file = path.join(folderWith(''), 'push-manifest.json');
  fs.truncateSync(file, 65e6);
  expect(() => loadManifest(file)).toThrow('larger than the limit of 64 MB');
});
