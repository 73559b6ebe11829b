const HtmlWebpackPlugin = require('html-webpack-plugin');
const { pushMiddleware } = require('../../../../lib/server');
const { writeFiles } = require('../../../support/project');
const { scriptsOf } = require('./realm');
const { buildApp, modern, useChromium } = require('./setup');

const visit = useChromium();
const APP = { 'src/index.js': `done(${modern(1)});` };
const polyfillsOf = (built) => scriptsOf(built).find((file) => file.startsWith('polyfills'));
const withPage = (options, html) => ({ ...options, plugins: [new HtmlWebpackPlugin(html)] });

test.each(['defer', 'blocking'])(
  'script order and DOMContentLoaded hold with %s scripts',
  async (scriptLoading) => {
    const files = {
      'src/index.js': `order.push(${modern(1)}); addEventListener('DOMContentLoaded', () => done(order));`,
      'dist/before.js': "order = ['before'];",
      'dist/after.js': "order.push('after');",
    };
    const templateContent = ({ htmlWebpackPlugin: { tags } }) =>
      `<script src="/before.js"></script>${tags.headTags}${tags.bodyTags}<script defer src="/after.js"></script>`;
    const { dist } = await buildApp(
      files,
      withPage({}, { templateContent, scriptLoading, inject: false }),
    );
    const headers = { 'content-security-policy': "script-src 'self'" };

    const result = ['before', 1, 'after'];
    expect(await visit(dist, { headers })).toEqual({ result, polyfillRequests: 1 });
    expect(await visit(dist, { headers, old: false })).toEqual({ result, polyfillRequests: 0 });
  },
);

describe('tags that a server renders', () => {
  let built;
  beforeAll(
    async () =>
      (built = await buildApp(APP, {
        output: { publicPath: '/', filename: 'js/[name].[contenthash].js' },
      })),
  );
  const headers = { 'content-security-policy': "script-src 'nonce-abc' 'strict-dynamic'" };

  test('work under a policy of nonces, and no route lists the polyfills', async () => {
    const { scripts } = pushMiddleware({ manifest: `${built.dist}/push-manifest.json` }).tags('/', {
      nonce: 'abc',
    });
    writeFiles(built.dist, { 'index.html': scripts });
    expect(await visit(built.dist, { headers })).toEqual({ result: 1, polyfillRequests: 1 });
    expect(JSON.stringify(built.manifest.routes)).not.toContain('polyfills');
  });

  test("work when they come from the entry's list of files", async () => {
    const files = built.stats.compilation.entrypoints.get('main').getFiles();
    writeFiles(built.dist, {
      'index.html': files
        .map((file) => `<script defer nonce="abc" src="/${file}"></script>`)
        .join(''),
    });
    expect(await visit(built.dist, { headers })).toEqual({ result: 1, polyfillRequests: 1 });
  });
});

describe('under Trusted Types', () => {
  const headers = { 'content-security-policy': "require-trusted-types-for 'script'" };

  test.each([
    ["polyfills: 'always' sends them to every browser", { transpile: { polyfills: 'always' } }, 1],
    ['output.trustedTypes sends them to old browsers', { output: { trustedTypes: 'app' } }, 0],
  ])('%s', async (_, options, polyfillRequests) => {
    const { dist } = await buildApp(APP, withPage(options));
    expect(await visit(dist, { headers })).toEqual({ result: 1, polyfillRequests: 1 });
    expect(await visit(dist, { headers, old: false })).toEqual({ result: 1, polyfillRequests });
  });
});

test('one file with a fixed name fetches them itself', async () => {
  const files = { ...APP, 'dist/index.html': '<script src="/app.js"></script>' };
  const { dist } = await buildApp(files, { split: false, output: { filename: 'app.js' } });
  expect(await visit(dist)).toEqual({ result: 1, polyfillRequests: 1 });
  expect(await visit(dist, { old: false })).toEqual({ result: 1, polyfillRequests: 0 });
});

test('the file keeps its name until the code needs something new', async () => {
  const nameFor = async (code) => polyfillsOf(await buildApp({ 'src/index.js': code }));
  const name = await nameFor('done(self.a.at(1));');
  expect(await nameFor('done(self.b.at(2) + 1);')).toBe(name);
  expect(await nameFor('done(self.a.findLast(self.f).at(1));')).not.toBe(name);
});

test('an app that imports core-js itself does not get it twice', async () => {
  const files = {
    'src/index.js': `import 'core-js/stable/array/at'; import 'core-js/stable/string/at'; done([1].at(0));`,
  };
  const built = await buildApp(files, withPage({ optimization: { minimize: false } }));
  const all = scriptsOf(built).map(built.read).join();
  expect(all.match(/function at\(index\)/g)).toHaveLength(2);
  expect((await visit(built.dist)).result).toBe(1);
});
