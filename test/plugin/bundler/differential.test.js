// Random configs are built with and without the plugin, and their pages must do the same.
const path = require('node:path');
const fc = require('fast-check');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const { container } = require('webpack');
const { build } = require('../../support/build');
const { createProject } = require('../../support/project');
const { FRAMEWORK, TAGS, fileOf, scriptsOf, useBrowser } = require('./runtime/pages');

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 24);
const open = useBrowser();

const FILE_NAMES = {
  default: undefined,
  plain: '[name].js',
  hashed: 'js/[name].[contenthash:8].js',
  computed: ({ chunk }) => (chunk.name === 'e0' ? '[name].[contenthash].js' : '[name].js'),
};

const entryShape = fc.record({
  kind: fc.constantFrom('page', 'page', 'dependent', 'library', 'worker'),
  isLarge: fc.constantFrom(true, true, false),
  isLazy: fc.boolean(),
  startsWorker: fc.constantFrom(false, false, true),
  ownPublicPath: fc.constantFrom(false, false, true),
});
const setUps = fc.record({
  entries: fc.array(entryShape, { minLength: 1, maxLength: 3 }),
  runtimeChunk: fc.constantFrom(undefined, undefined, 'single'),
  chunks: fc.constantFrom('async', 'async', 'all'),
  fileNames: fc.constantFrom('default', 'hashed', ...Object.keys(FILE_NAMES)),
  publicPath: fc.constantFrom('/', 'auto'),
  hasContainer: fc.constantFrom(false, false, true),
  writesPage: fc.constantFrom(true, true, false),
  tags: fc.constantFrom('blocking', 'defer', 'async', 'loader'),
  namedOnly: fc.boolean(),
  late: fc.nat(5),
  old: fc.boolean(),
});

/** Leaves out what does not work with webpack alone. */
function workable(setUp) {
  const entries = setUp.entries.map((entry, index) => ({
    ...entry,
    name: `e${index}`,
    kind: index === 0 ? 'page' : entry.kind,
  }));
  const standsAlone = entries.some(({ kind }) => kind === 'worker' || kind === 'library');
  const isOpen = !standsAlone && !setUp.hasContainer;
  return {
    ...setUp,
    // There webpack replays an entry in every other runtime that loads chunks.
    entries: entries.map((entry) =>
      entry.kind === 'dependent' && !(isOpen && entries.length === 2)
        ? { ...entry, kind: 'page' }
        : entry,
    ),
    runtimeChunk: isOpen ? setUp.runtimeChunk : undefined,
    chunks: isOpen ? setUp.chunks : 'async',
  };
}

function sourcesOf({ entries }) {
  const sources = entries.map(({ name, kind, isLarge, isLazy, startsWorker }) => {
    const isWorker = kind === 'worker';
    const say = isWorker ? 'postMessage' : 'log.push';
    const main = `${isLarge ? "import 'framework';" : ''}
      import { count, ${name} } from './shared.js';
      ${say}(['${name}', ${name}(), count(), [1, 2, 3].findLast((n) => n < 3)].join());
      export const library = '${name}';
      ${isLazy && !isWorker ? `import('./${name}/view.js').then((view) => log.push(view.default));` : ''}
      ${startsWorker && !isWorker ? `new Worker(new URL('./job.js', import.meta.url)).onmessage = ({ data }) => log.push(data);` : ''}`;
    const view = `import { ${name} } from '../shared.js'; export default 'view of ' + ${name}();`;
    return { [`${name}.js`]: main, [`${name}/view.js`]: view };
  });
  return Object.assign({}, FRAMEWORK, ...sources, {
    'shared.js': `let calls = 0; export const count = () => ++calls;
      ${entries.map(({ name }) => `export const ${name} = () => '${name}!';`).join('')}`,
    'job.js': `import { count } from './shared.js'; postMessage('job ' + count());`,
    'widget.js': `import { count } from './shared.js'; export default count;`,
  });
}

function configOf(setUp, plugins) {
  const { entries, runtimeChunk, chunks, fileNames, publicPath, hasContainer, writesPage } = setUp;
  const describe = ({ name, kind, ownPublicPath }) => ({
    import: `./${name}.js`,
    ...(kind === 'dependent' && { dependOn: 'e0' }),
    ...(kind === 'library' && { library: { type: 'window', name } }),
    ...(kind === 'page' && ownPublicPath && !runtimeChunk && { publicPath: '/./' }),
  });
  const workers = entries.filter(({ kind }) => kind === 'worker').map(({ name }) => name);
  const federation = { name: 'shop', filename: 'remote.js', exposes: ['./widget.js'] };
  return {
    entry: Object.fromEntries(entries.map((entry) => [entry.name, describe(entry)])),
    output: { filename: FILE_NAMES[fileNames], publicPath },
    optimization: { runtimeChunk, splitChunks: { chunks }, minimize: false },
    plugins: [
      writesPage && new HtmlPlugin({ excludeChunks: workers }),
      hasContainer && new container.ModuleFederationPlugin(federation),
      ...plugins,
    ],
  };
}

function pageOf({ entries, runtimeChunk, chunks, hasContainer, tags, namedOnly }, built) {
  const named = (name) =>
    [...(runtimeChunk ? ['runtime'] : []), name].map((it) => fileOf(built, it));
  const filesOf = (name) =>
    namedOnly && chunks === 'async' ? named(name) : scriptsOf(built, name);
  const ofKind = (...kinds) => entries.filter(({ kind }) => kinds.includes(kind));

  const files = ofKind('page', 'dependent', 'library').flatMap(({ name }) => filesOf(name));
  const urls = [...new Set(files), ...(hasContainer ? ['remote.js'] : [])].map((it) => `/${it}`);
  const code = [
    ...ofKind('worker').map(
      ({ name }) =>
        `new Worker('/${fileOf(built, name)}').onmessage = ({ data }) => log.push(data);`,
    ),
    ...ofKind('library').map(({ name }) => `log.push('library ' + ${name}.library);`),
    hasContainer
      ? `shop.get('./widget.js').then((it) => log.push('widget ' + it().default()));`
      : '',
  ];
  return { urls, html: `${TAGS[tags](urls)}<script>onload = () => { ${code.join('')} };</script>` };
}

function linesOf({ entries, hasContainer }) {
  const more = ({ kind, isLazy, startsWorker }) =>
    kind === 'worker' ? 0 : Number(isLazy) + Number(startsWorker) + Number(kind === 'library');
  return entries.reduce((lines, entry) => lines + 1 + more(entry), Number(hasContainer));
}

async function run(setUp, context, plugins) {
  const config = configOf(setUp, plugins);
  config.output.path = path.join(context, plugins.length > 0 ? 'with' : 'without');
  const built = await build(context, config);
  const { urls, html } = pageOf(setUp, built);
  const { log } = await open(built.dist, {
    html,
    lines: linesOf(setUp),
    late: (url) => url === urls[setUp.late % urls.length],
    old: setUp.old && plugins.length > 0,
  });

  const pages = setUp.entries.filter(({ kind }) => kind === 'page' || kind === 'dependent');
  const isStart = (line) => pages.some(({ name }) => line.startsWith(`${name},`));
  // Unordered tags start entries in any order, so each may be first to a module that they share.
  const isOrdered = setUp.tags === 'blocking' || setUp.tags === 'defer';
  const starts = log.filter(isStart).map((line) => line.split(','));
  const columns = [0, 1, 2, 3].map((column) => starts.map((cells) => cells[column]).sort());
  return {
    starts: isOrdered ? starts : columns,
    rest: log.filter((it) => !isStart(it)).sort(),
    log,
  };
}

const cases = fc.sample(setUps, { seed: SEED, numRuns: RUNS }).map(workable);

test.each(cases.map((setUp, index) => [index, setUp]))('set-up %i', async (_, setUp) => {
  const context = createProject(sourcesOf(setUp));
  const { log, ...without } = await run(setUp, context, []);
  expect(log).toHaveLength(linesOf(setUp));
  expect(log.join()).not.toContain('error');

  const plugin = new H2SplitPlugin({ transpile: { targets: 'chrome 80' }, compress: false });
  const { starts, rest } = await run(setUp, context, [plugin]);
  expect({ setUp, starts, rest }).toEqual({ setUp, ...without });
});
