const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const { container, Compilation } = require('webpack');
const { SubresourceIntegrityPlugin } = require('webpack-subresource-integrity');
const { build } = require('../../../support/build');
const { createProject, writeFiles } = require('../../../support/project');
const { FRAMEWORK, TAGS, fileOf, scriptsOf, useBrowser } = require('./pages');

const open = useBrowser();
const ODD = '[3, 8, 5].findLast((n) => n % 2)';
const APP = {
  ...FRAMEWORK,
  'src/index.js': `import 'framework'; log.push(${ODD});
    import('./lazy.js').then((lazy) => log.push(lazy.default));`,
  'src/lazy.js': `export default 'lazy';`,
};

function buildApp(files, { plugins = [new HtmlPlugin()], options, ...config } = {}) {
  const transpile = { targets: 'chrome 80' };
  const plugin = new H2SplitPlugin({ transpile, compress: false, ...options });
  const context = typeof files === 'string' ? files : createProject(files);
  return build(context, { ...config, plugins: [...plugins, plugin] });
}

const urlsOf = (built, entry) => scriptsOf(built, entry).map((file) => `/${file}`);
const stemsOf = (files) => files.map((file) => path.basename(file).split('.')[0]);

describe.each([
  ['a cut entry', {}, ['main']],
  ['one with a runtime chunk', { optimization: { runtimeChunk: 'single' } }, ['runtime', 'main']],
  ['one on no generated page', { plugins: [] }, ['main']],
])('%s', (_, config, named) => {
  let built;
  beforeAll(async () => {
    const output = { filename: 'js/[name].[contenthash].js', publicPath: '/' };
    built = await buildApp(APP, { ...config, plugins: config.plugins, output });
  });

  test.each(Object.keys(TAGS))('runs once, after its polyfills, from %s tags', async (kind) => {
    const all = urlsOf(built);
    const least = named.map((chunk) => `/${fileOf(built, chunk)}`);
    const pages = [
      { urls: least, old: true, late: (file) => file.includes('polyfills') },
      { urls: all, old: true, late: (file) => file === all[0] },
      { urls: all, old: false, late: (file) => file === all.at(-1) },
    ];
    for (const { urls, ...visit } of pages) {
      const { log, requests } = await open(built.dist, {
        html: TAGS[kind](urls),
        lines: 2,
        ...visit,
      });
      expect(log).toEqual([5, 'lazy']);
      expect(requests).toEqual([...new Set(requests)]);
      expect(stemsOf(requests).includes('polyfills')).toBe(visit.old);
    }
  });
});

describe('an entry that has to fetch its files', () => {
  let built, main;
  beforeAll(async () => {
    built = await buildApp({
      ...APP,
      'src/index.js': `import 'framework'; self.lazy = () => import('./lazy.js');
        if (self.document) {
          log.push(${ODD}, document.currentScript.id);
          document.addEventListener('DOMContentLoaded', () => log.push('ready'));
          addEventListener('load', () => log.push('load'));
        } else postMessage(${ODD});`,
    });
    main = `/${fileOf(built, 'main')}`;
  });
  const slow = { old: true, late: (file) => file !== main };

  test('sees its own tag, and the page hears its events once, after the entry', async () => {
    const html = `<script defer id="own" src="${main}"></script>
      <script>document.addEventListener('DOMContentLoaded', () => log.push('page'))</script>`;
    const { log } = await open(built.dist, { html, lines: 5, ...slow });
    expect(log).toEqual([5, 'own', 'page', 'ready', 'load']);
  });

  test('still runs before the script that follows its tag', async () => {
    const html = `<script id="own" src="${main}"></script><script>log.push('next')</script>`;
    const { log } = await open(built.dist, { html, lines: 5, ...slow });
    expect(log).toEqual([5, 'own', 'next', 'ready', 'load']);
  });

  test('needs only the nonce of its tag', async () => {
    const headers = { 'content-security-policy': "script-src 'nonce-abc'" };
    for (const timing of ['', 'defer']) {
      const html = `<script ${timing} nonce="abc" id="own" src="${main}"></script>`;
      const { log } = await open(built.dist, { html, headers, lines: 4, old: true });
      expect(log).toEqual([5, 'own', 'ready', 'load']);
    }
  });

  test('can run as a worker', async () => {
    const html = `<script>new Worker('${main}').onmessage = ({ data }) => log.push(data)</script>`;
    expect((await open(built.dist, { html, lines: 1 })).log).toEqual([5]);
  });
});

test('an entry starts even if its polyfills are gone', async () => {
  const built = await buildApp({ 'src/index.js': `self.odd = () => ${ODD}; log.push('up');` });
  const polyfills = fs.readdirSync(built.dist).find((file) => file.startsWith('polyfills'));
  fs.rmSync(path.join(built.dist, polyfills));
  for (const tags of [TAGS.blocking, TAGS.defer]) {
    const { log } = await open(built.dist, { html: tags(urlsOf(built)), old: true, lines: 1 });
    expect(log).toEqual(['up']);
  }
});

test('a tag with integrity passes that on to the files that the entry fetches', async () => {
  const built = await buildApp(APP, {
    output: { crossOriginLoading: 'anonymous' },
    plugins: [new HtmlPlugin(), new SubresourceIntegrityPlugin()],
  });
  expect((await open(built.dist, { old: true, lines: 2 })).log).toEqual([5, 'lazy']);

  const main = fileOf(built, 'main');
  const integrity = createHash('sha384').update(built.read(main)).digest('base64');
  const html = `<script defer crossorigin integrity="sha384-${integrity}" src="/${main}"></script>
    <script>onload = () => log.length || log.push('not started')</script>`;
  expect((await open(built.dist, { html, old: true, lines: 2 })).log).toEqual([5, 'lazy']);

  fs.appendFileSync(path.join(built.dist, scriptsOf(built)[0]), ' ');
  expect((await open(built.dist, { html, lines: 1 })).log).toEqual(['not started']);
});

test.each([
  ['a module', {}, APP],
  ['a module with a runtime chunk', { optimization: { runtimeChunk: 'single' } }, APP],
  [
    'a module that awaits',
    { options: { transpile: { targets: 'chrome 90' } } },
    { ...APP, 'src/index.js': `${APP['src/index.js']} await 0;` },
  ],
])('%s waits for its polyfills', async (_, config, files) => {
  const plugins = [new HtmlPlugin({ scriptLoading: 'module' })];
  const asModule = { output: { module: true }, experiments: { outputModule: true } };
  const built = await buildApp(files, { ...config, plugins, ...asModule });
  const html = TAGS.module([`/${fileOf(built, 'main')}`]);
  expect((await open(built.dist, { html, old: true, lines: 2 })).log).toEqual([5, 'lazy']);
});

test('an entry that needs no polyfill keeps its place behind one that does', async () => {
  const files = { 'a.js': `log.push(${ODD});`, 'b.js': `log.push('b');` };
  const { dist } = await buildApp(files, { entry: { a: './a.js', b: './b.js' } });
  expect((await open(dist, { old: true, lines: 2 })).log).toEqual([5, 'b']);
});

test('an app with nothing to wait for gets no code for it', async () => {
  const built = await buildApp({ 'src/index.js': 'console.log(1);' });
  expect(built.read(fileOf(built, 'main'))).toBe('console.log(1);');
});

test('a plugin that lists the files to precache does not see the polyfills', async () => {
  let listed;
  const stage = Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE_TRANSFER;
  const precache = ({ hooks }) =>
    hooks.thisCompilation.tap('precache', (compilation) =>
      compilation.hooks.processAssets.tap({ name: 'precache', stage }, (assets) => {
        listed = stemsOf(Object.keys(assets));
      }),
    );
  const { manifest } = await buildApp(APP, { plugins: [new HtmlPlugin(), precache] });
  expect(listed).toEqual(expect.arrayContaining(['app', 'index', 'main', 'vendor']));
  expect(listed).toHaveLength(5);
  expect(stemsOf(Object.keys(manifest.assets))).toContain('polyfills');
});

test('without real content hashes, an entry is renamed with the files that it names', async () => {
  const mainOf = async (files) =>
    fileOf(
      await buildApp(files, {
        optimization: { realContentHash: false },
        options: { transpile: false },
      }),
      'main',
    );
  const name = await mainOf(APP);
  expect(await mainOf({ ...APP, 'src/index.js': `${APP['src/index.js']} log.push(1);` })).not.toBe(
    name,
  );
});

describe('other runtimes on the page', () => {
  const SHARED = { 'src/shared.js': `export const a = () => 'a', b = () => 'b'; module.id;` };

  test.each([undefined, 'single'])(
    'a container neither replays the entry nor loses exports; runtimeChunk %s',
    async (runtimeChunk) => {
      const federation = new container.ModuleFederationPlugin({
        name: 'shop',
        filename: 'remote.js',
        runtime: false,
        exposes: { './widget': './src/widget.js' },
      });
      const files = {
        ...FRAMEWORK,
        ...SHARED,
        'src/widget.js': `import { b } from './shared.js'; export default [b(), ${ODD}];`,
        'src/index.js': `import 'framework'; import { a } from './shared.js'; log.push(a());
          onload = () => shop.get('./widget').then((widget) => log.push(widget().default));`,
      };
      const built = await buildApp(files, {
        optimization: { runtimeChunk },
        plugins: [new HtmlPlugin(), federation],
      });
      expect(built.read('remote.js')).not.toContain('core-js');
      expect((await open(built.dist, { old: true, lines: 2 })).log).toEqual(['a', ['b', 5]]);
    },
  );

  test('two builds of one config each run their own code', async () => {
    const dist = createProject();
    let html = '';
    for (const version of ['one', 'two']) {
      const files = { ...APP, 'src/index.js': `${APP['src/index.js']} log.push('${version}');` };
      const built = await buildApp(files, { output: { path: path.join(dist, version) } });
      html += built.read('index.html').replace(/src="/g, `$&/${version}/`);
    }
    const { log } = await open(dist, { html, lines: 6 });
    expect(log.filter((line) => line !== 'lazy')).toEqual([5, 'one', 5, 'two']);
  });

  test('two builds of one package each load their own lazy file of one name', async () => {
    const sources = (name) => ({
      [`${name}/index.js`]: `import('./view.js').then((view) => log.push(view.default));`,
      [`${name}/view.js`]: `export default '${name}';`,
    });
    const context = createProject({ ...sources('a'), ...sources('b') });
    const urls = [];
    for (const name of ['a', 'b']) {
      urls.push(
        ...urlsOf(await buildApp(context, { entry: { [name]: `./${name}` }, plugins: [] }), name),
      );
    }
    const late = (file) => file === urls[1];
    const { log } = await open(path.join(context, 'dist'), {
      html: TAGS.async(urls),
      late,
      lines: 2,
    });
    expect(log.sort()).toEqual(['a', 'b']);
  });
});

test('each entry is a runtime of its own name, with its own public path', async () => {
  const source = `import 'framework'; import('./lazy.js').then(() => log.push(__webpack_public_path__));`;
  const built = await buildApp(
    { ...APP, 'src/a.js': source, 'src/b.js': `${source};` },
    {
      entry: { a: './src/a.js', b: { import: './src/b.js', publicPath: '/./' } },
      output: { publicPath: '/' },
    },
  );
  const runtimes = [...built.stats.compilation.chunks].filter((chunk) => chunk.hasRuntime());
  expect(runtimes.map(({ name }) => name).sort()).toEqual(['a', 'b']);
  expect((await open(built.dist, { lines: 2 })).log.sort()).toEqual(['/', '/./']);
});

test('an entry stays whole for a template that takes one script from the list', async () => {
  const files = {
    ...APP,
    'page.ejs': '<script defer src="<%= htmlWebpackPlugin.files.js[0] %>"></script>',
  };
  const plugins = [new HtmlPlugin({ template: 'page.ejs', inject: false })];
  const { dist } = await buildApp(files, { plugins });
  expect((await open(dist, { lines: 2 })).log).toEqual([5, 'lazy']);
});

describe('the name that webpack gives an entry', () => {
  test('stays where no page of the build loads the entry', async () => {
    const built = await buildApp(APP, { plugins: [] });
    expect(scriptsOf(built)).toEqual(['main.js']);
  });

  test('still leads to it where a page or a script spells that name', async () => {
    const templateContent = '<script src="main.js"></script>';
    const built = await buildApp(APP, {
      plugins: [new HtmlPlugin({ templateContent, inject: false })],
    });
    expect((await open(built.dist, { lines: 2 })).log).toEqual([5, 'lazy']);
    expect(fs.existsSync(path.join((await buildApp(APP)).dist, 'main.js'))).toBe(false);
  });
});

test('an entry that is on no page is one file, which a service worker can import', async () => {
  const built = await buildApp(
    {
      ...APP,
      'src/job.js': `import 'framework'; onmessage = ({ source }) => source.postMessage(${ODD});`,
    },
    {
      entry: { main: './src/index.js', job: './src/job.js' },
      output: {
        filename: ({ chunk }) => `${chunk.name.toLowerCase()}.[contenthash].js`,
        chunkFilename: '[contenthash].js',
      },
      plugins: [new HtmlPlugin({ chunks: ['main'] })],
    },
  );
  expect(stemsOf(scriptsOf(built, 'job'))).toEqual(['job']);
  expect(stemsOf(scriptsOf(built)).sort()).toEqual(['app', 'main', 'vendor']);
  writeFiles(built.dist, {
    'sw.js': `delete Array.prototype.findLast; importScripts('/${fileOf(built, 'job')}');`,
  });
  const html = `<script>const { serviceWorker } = navigator;
    serviceWorker.onmessage = ({ data }) => log.push(data);
    serviceWorker.register('/sw.js'); serviceWorker.ready.then(({ active }) => active.postMessage(0));
  </script>`;
  expect((await open(built.dist, { html, lines: 1 })).log).toEqual([5]);
});
