const fs = require('node:fs');
const path = require('node:path');
const { loadManifest, pushMiddleware } = require('h2-split-webpack-plugin/server');

test('a manifest of version 1 opens whole, and gives the same tags', () => {
  const file = path.join(__dirname, 'released/version-1.json');
  expect(loadManifest(file)).toEqual(JSON.parse(fs.readFileSync(file, 'utf8')));

  const { scripts } = pushMiddleware({ manifest: file, serve: false }).tags('/blog/first');
  const stems = [...scripts.matchAll(/<script[^>]* src="\/([\w-]+)\./g)].map(([, stem]) => stem);
  expect(stems).toEqual(['feature-test', 'runtime', 'main']);
});
