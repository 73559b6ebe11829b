const { splitStage } = require('../../../lib/plugin/split');

const stage = splitStage({});

function script(name, size = 50_000) {
  const path = `/app/${name}`;
  return { name, identifier: path, path, size, isMovable: true, imports: [], chunks: [] };
}

function chunkOf(modules, facts) {
  const chunk = { initial: false, modules, styles: [], groups: [], runtimes: ['main'], ...facts };
  for (const module of modules) module.chunks.push(chunk);
  return chunk;
}

function groupOf(chunk, facts) {
  const group = { initial: chunk.initial, chunks: [chunk], parents: [], children: [], ...facts };
  chunk.groups.push(group);
  return group;
}

/** One entry, and a route for each list of modules. A path under `/admin` is isolated. */
function appOf(entryModules, pages, entryFacts) {
  const chunk = chunkOf(entryModules, { initial: true, namesOtherFiles: true });
  const entry = groupOf(chunk, {
    isEntry: true,
    chunk,
    runtime: chunk,
    mayBeInPage: true,
    canStartLate: true,
    isNamedByContent: true,
    ...entryFacts,
  });
  const routes = Object.entries(pages).map(([path, modules]) => ({
    path,
    entries: ['main'],
    imports: modules.length > 0 ? [{ group: groupOf(chunkOf(modules)), target: modules[0] }] : [],
    isolate: path.startsWith('/admin'),
    weight: 1,
  }));
  const imports = routes.flatMap((route) => route.imports);
  entry.children = imports.map(({ group }) => group);
  const groups = [entry, ...entry.children];
  entry.chunksOfRuntime = groups.flatMap((group) => group.chunks);
  const graph = {
    context: '/app',
    chunks: entry.chunksOfRuntime,
    groups,
    entries: new Map([['main', entry]]),
    requested: [entryModules[0], ...imports.map(({ target }) => target)],
  };
  return { graph, routes, withWrittenTags: [entry], hasErrors: false };
}

function start(app) {
  const log = { error: jest.fn(), warn: jest.fn() };
  return { ...stage.start(app, log), log };
}

const namesIn = ({ modules }) => modules.map(({ name }) => name).join(' ');

test('split: false gives no stage', () => {
  expect(splitStage({ split: false })).toBeUndefined();
});

test('pages keep their chunks, and what they share gets a new one', () => {
  const table = script('table.js');
  const app = appOf([script('index.js', 100)], {
    '/a': [script('a.js'), table],
    '/b': [script('b.js'), table],
  });
  const [, a, b] = app.graph.chunks;
  const { files, removed } = start(app).arrange(Infinity);

  expect(files.map(namesIn)).toEqual(['a.js', 'b.js', 'table.js']);
  expect(files.map(({ chunk }) => app.graph.chunks.indexOf(chunk))).toEqual([1, 2, -1]);
  expect(files[2].users).toEqual([a, b]);
  expect(removed.find(({ module }) => module === table).chunks).toEqual([a, b]);
});

test.each([
  ['a large entry', 50_000, {}, true],
  ['a small entry', 100, {}, false],
  ['an entry with a fixed name', 50_000, { isNamedByContent: false }, false],
  ['an entry that cannot wait', 50_000, { canStartLate: false }, false],
])('whether %s is cut', (_, size, facts, isCut) => {
  const app = appOf([script('index.js', size)], {}, facts);
  const { arrange, isLeftToBundler } = start(app);
  expect(isLeftToBundler(app.graph.chunks[0])).toBe(!isCut);
  expect(arrange(Infinity).files.map(namesIn)).toEqual(isCut ? ['index.js'] : []);
});

test('styles that pages begin with are shared from the given size on', () => {
  const app = appOf([script('index.js')], { '/a': [script('a.js')], '/b': [script('b.js')] });
  const theme = { ...script('theme.css', 30_000), isMovable: false };
  for (const chunk of app.graph.chunks.slice(1)) chunk.styles = [theme];
  expect(start(app).arrange(30_000).files.map(namesIn)).toContain('theme.css');
  expect(start(app).arrange(30_001).files.map(namesIn)).not.toContain('theme.css');
});

describe('isolation', () => {
  test('code that a cache group moves to a public file is taken back', () => {
    const secret = script('node_modules/secret/index.js');
    const app = appOf([script('index.js')], { '/': [], '/admin': [script('admin.js'), secret] });
    const [home] = secret.chunks;
    const { restoreIsolation } = start(app);
    expect(restoreIsolation()).toEqual({ removed: [], added: [] });

    secret.chunks = [];
    const vendors = chunkOf([secret], { initial: true, isFromCacheGroup: true });
    for (const group of app.graph.groups) group.chunks.push(vendors);
    expect(restoreIsolation()).toEqual({
      removed: [{ module: secret, chunks: [vendors] }],
      added: [{ module: secret, chunks: [home] }],
    });
  });

  test('a chunk name that a public page has too is an error', () => {
    const app = appOf([script('index.js')], { '/': [script('a.js')], '/admin': [script('b.js')] });
    for (const { imports } of app.routes) imports[0].chunkName = 'pages';
    expect(start(app).log.error.mock.calls).toEqual([[expect.stringContaining('"pages"')]]);
  });

  test('a route with no code of its own gives a warning, unless the build has failed', () => {
    const app = appOf([script('index.js')], { '/': [], '/admin': [] });
    expect(start(app).log.warn.mock.calls).toEqual([['nothing-to-isolate', expect.any(String)]]);
    expect(start({ ...app, hasErrors: true }).log.warn).not.toHaveBeenCalled();
  });
});

describe('ids', () => {
  const scope = { context: '/app', reserved: [] };

  test('a file is named after its page, and numbered where that name is taken in any case', () => {
    const page = (name) => ({ kind: 'page', bytes: 1, initial: false, namedAfter: script(name) });
    const files = [
      page('pages/About/index.js'),
      page('blog.js'),
      { ...page('a.js'), initial: true },
    ];
    expect(stage.chooseChunkIds(files, { ...scope, reserved: ['Blog'] })).toEqual([
      'about',
      expect.stringMatching(/^blog-\d+$/),
      'app',
    ]);
  });

  test('no app module takes an id from a package', () => {
    const many = (folder) => Array.from({ length: 400 }, (_, n) => script(`${folder}/${n}.js`));
    const vendor = many('node_modules/lib');
    const alone = stage.chooseModuleIds(vendor, () => false, scope);
    const mixed = stage.chooseModuleIds([...many('app'), ...vendor], () => false, scope);
    expect(vendor.map((it) => mixed.get(it))).toEqual(vendor.map((it) => alone.get(it)));
    expect(new Set(mixed.values()).size).toBe(800);
  });

  test('the chunk global tells builds apart, but not the folders that they run in', () => {
    const nameFor = (context, request) =>
      stage.nameChunkGlobal({
        defaultGlobal: 'webpackChunkshop',
        context,
        firstEntry: { name: 'main', request },
      });
    expect(nameFor('/ci', '/ci/index.js')).toBe(nameFor('/app', './index.js'));
    expect(nameFor('/app', './widget.js')).not.toBe(nameFor('/app', './index.js'));
  });
});
