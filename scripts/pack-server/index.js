// node scripts/pack-server [DIR]
// Packs the compiled server and command as h2-split-server, into DIR or the project's root.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const esbuild = require('esbuild');
const main = require('../../package.json');

const ROOT = path.resolve(__dirname, '../..');
const FOLDERS = [
  'lib/manifest',
  'lib/server',
  'lib/hosts',
  'lib/cli',
  'lib/browser/inlined-page.js',
];
const DEPENDENCIES = ['acorn', 'htmlparser2', 'mrmime', 'p-map', 'range-parser'];
// As a dependency, the library that makes the development certificate would triple the install.
const BUNDLED = 'lib/server/self-signed.js';

const PACKAGE = {
  name: 'h2-split-server',
  version: main.version,
  description: `Serves what ${main.name} builds, with 103 Early Hints, Link headers and HTTP/2 push.`,
  keywords: ['http2', 'early-hints', 'middleware', 'nginx'],
  license: main.license,
  engines: main.engines,
  type: 'commonjs',
  main: main.exports['./server'],
  types: main.exports['./server'].replace(/\.js$/, '.d.ts'),
  exports: { '.': main.exports['./server'], './package.json': './package.json' },
  bin: main.bin,
  dependencies: Object.fromEntries(DEPENDENCIES.map((name) => [name, main.dependencies[name]])),
};

function packServer(destination) {
  const stage = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-pack-'));
  try {
    for (const name of [...FOLDERS, 'LICENSE']) {
      fs.cpSync(path.join(ROOT, name), path.join(stage, name), { recursive: true });
    }
    fs.copyFileSync(path.join(__dirname, 'README.md'), path.join(stage, 'README.md'));
    fs.writeFileSync(path.join(stage, 'package.json'), `${JSON.stringify(PACKAGE, null, 2)}\n`);
    const licences = bundle(BUNDLED, stage).map(licenceOf);
    fs.writeFileSync(path.join(stage, 'THIRD-PARTY-LICENSES'), licences.join('\n\n'));

    const args = ['pack', '--json', '--pack-destination', destination];
    // On Windows `npm` is no executable, but `npm run` names its script.
    const { npm_execpath: script = '' } = process.env;
    const [npm, ...before] = script.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
    const [{ filename, files }] = JSON.parse(
      execFileSync(npm, [...before, ...args], { cwd: stage, encoding: 'utf8' }),
    );
    return { tarball: path.join(destination, filename), files: files.map((file) => file.path) };
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

/** Writes `file` with all that it requires, and returns the folders of the packages in it. */
function bundle(file, stage) {
  const { metafile } = esbuild.buildSync({
    absWorkingDir: ROOT,
    entryPoints: [file],
    outfile: path.join(stage, file),
    bundle: true,
    platform: 'node',
    target: 'node20',
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => path.join(ROOT, folder));
}

function licenceOf(folder) {
  const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
  const { name, version } = JSON.parse(read('package.json'));
  const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e|notice/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  return [`== ${name} ${version} ==`, ...files.map(read)].join('\n\n');
}

if (require.main === module) console.log(packServer(path.resolve(process.argv[2] ?? ROOT)).tarball);

module.exports = { packServer };
