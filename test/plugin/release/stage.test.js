const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { releaseStage } = require('../../../lib/plugin/release');
const { describeOutput, outputOf, recordingBuild } = require('../output');
const { createProject, writeFiles } = require('../../support/project');

const CODE = Array.from({ length: 400 }, (_, i) => `f(${(i * 7919) % 1009});`).join('');

let project;
beforeEach(() => (project = createProject()));

const read = (name) => fs.readFileSync(path.join(project, 'dist', name));
const manifest = () => JSON.parse(read('push-manifest.json'));

/** Takes a build with this hash through the stage, and does the bundler's share of the writing. */
async function publish(hash, { fails = false, ...options } = {}) {
  const dist = path.join(project, 'dist');
  const publisher = releaseStage({ previous: 'dist', ...options })({
    context: project,
    outputPath: () => dist,
    production: true,
    isWatching: () => false,
    cleans: () => false,
  });
  const contents = {
    'index.html': `<script src="/main.${hash}.js"></script>`,
    [`main.${hash}.js`]: `${CODE}'${hash}'`,
  };
  const build = recordingBuild();
  const folder = publisher.openFolder(dist, fs.promises);
  const deployed = await publisher.readPrevious(build.log);
  const description = describeOutput(outputOf(contents));
  const release = await publisher.prepare(build, description, deployed, folder);
  for (const { name, content } of release.copies) contents[name] = content;

  const assets = Object.keys(contents).map((name) => ({
    name,
    content: () => Buffer.from(contents[name]),
  }));
  const writer = {
    hasFailed: () => fails,
    assets: () => assets,
    postponeCleaning: () => [],
    onWritten: async () => {},
  };
  const handover = await publisher.startHandover(writer, folder, release);
  const held = await handover.beforeWriting();
  const written = Object.entries(contents).filter(([name]) => !held.includes(name));
  writeFiles(dist, Object.fromEntries(written));
  await handover.finish();
  return build;
}

test('a first release has compressed copies, whose sizes the manifest gives', async () => {
  await publish('1111');
  const [br, gzip] = [read('main.1111.js.br'), read('main.1111.js.gz')];
  expect(zlib.brotliDecompressSync(br)).toEqual(read('main.1111.js'));
  expect(zlib.gunzipSync(gzip)).toEqual(read('main.1111.js'));
  expect(manifest().assets['main.1111.js'].encodings).toEqual({ br: br.length, gzip: gzip.length });
});

test('later releases get deltas, and keep as many earlier ones as asked', async () => {
  for (const hash of ['1111', '2222', '3333']) await publish(hash, { keepReleases: 1 });
  const { assets } = manifest();
  expect(assets['main.2222.js'].age).toBe(1);
  expect(assets['main.3333.js'].deltas.map((delta) => delta.dictionary)).toEqual([
    assets['main.2222.js'].sha256,
  ]);
  expect(() => read('main.1111.js')).toThrow('ENOENT');
  expect(String(read('index.html'))).toContain('main.3333.js');
});

test('a failed build leaves the last release’s page and manifest', async () => {
  await publish('1111');
  const before = manifest();
  await publish('2222', { fails: true });
  expect(manifest()).toEqual(before);
  expect(String(read('index.html'))).toContain('main.1111.js');
});

test('a damaged file is not kept', async () => {
  await publish('1111');
  writeFiles(project, { 'dist/main.1111.js': 'cut sh' });
  expect((await publish('2222')).warnings).toEqual(['damaged-previous']);
  expect(Object.keys(manifest().assets)).toEqual(['index.html', 'main.2222.js']);
});
