const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { name, version, dependencies, peerDependencies } = require('../../package.json');
const { packServer } = require('../../scripts/pack-server');
const { createProject } = require('../support/project');
const { ROOT, pack, requiredPackages } = require('./tarball');

// A package.json of its own keeps the project from finding the checkout by its name.
const project = createProject({ 'package.json': '{}' });
const SERVER = 'h2-split-server';
const packages = {};

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: project, encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout.trim();
}
const tool = (command) => path.join(ROOT, 'node_modules/.bin', command);

function unpack(packageName, { tarball, files }) {
  const dir = path.join(project, 'node_modules', packageName);
  fs.mkdirSync(dir, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1', '-C', dir]);
  const json = JSON.parse(fs.readFileSync(path.join(dir, 'package.json'), 'utf8'));
  packages[packageName] = { tarball, files, dir, json, required: requiredPackages(dir, files) };
}

beforeAll(() => {
  unpack(name, pack(project));
  unpack(SERVER, packServer(project));
});

describe.each([
  [name, ['LICENSE', 'README.md', 'package.json']],
  [SERVER, ['LICENSE', 'README.md', 'THIRD-PARTY-LICENSES', 'package.json']],
])('%s', (packageName, documents) => {
  test('holds only compiled code, types, the licence and the README', () => {
    const { files } = packages[packageName];
    const others = files.filter((file) => !/^lib\/.*\.(m?js|d\.m?ts)$/.test(file));
    expect(others.sort()).toEqual(documents);
  });

  test('passes publint', () => {
    const { tarball } = packages[packageName];
    expect(run(tool('publint'), 'run', tarball, '--strict')).not.toMatch(/Errors|Warnings/);
  });

  test('passes @arethetypeswrong/cli', () => {
    const { tarball } = packages[packageName];
    expect(run(tool('attw'), tarball, '--no-definitely-typed')).toContain('No problems found');
  });

  test('has the command', () => {
    const { dir, json } = packages[packageName];
    expect(run(process.execPath, path.join(dir, json.bin.h2split), '--version')).toBe(version);
  });
});

test('the plugin declares every package that it requires', () => {
  const { required } = packages[name];
  const declared = { ...dependencies, ...peerDependencies };
  expect(required).toContain('@swc/core');
  expect(required.filter((request) => !declared[request])).toEqual([]);
});

test('the server package declares exactly what it requires', () => {
  const { required, json } = packages[SERVER];
  expect(required).toContain('mrmime');
  expect(json.dependencies).toEqual(
    Object.fromEntries(required.map((request) => [request, dependencies[request]])),
  );
});

test('the server package makes a certificate with bundled code, whose licences it holds', () => {
  const { dir } = packages[SERVER];
  const script = `
    require(process.argv[1]).selfSignedCertificate()
      .then(({ cert }) => console.log(new crypto.X509Certificate(cert).checkIP('127.0.0.1')));`;
  const bundle = path.join(dir, 'lib/server/self-signed.js');
  expect(run(process.execPath, '-e', script, bundle)).toBe('127.0.0.1');
  expect(fs.readFileSync(path.join(dir, 'THIRD-PARTY-LICENSES'), 'utf8')).toMatch(
    /== selfsigned [\d.]+ ==[^=]+Copyright/,
  );
});

test.each([
  [name, ['H2SplitPlugin']],
  [`${name}/server`, ['createServer', 'loadManifest', 'pushMiddleware']],
  [SERVER, ['createServer', 'loadManifest', 'pushMiddleware']],
  [`${name}/loaders`, ['pagesRule', 'scriptRule', 'scssRule']],
  [`${name}/browser`, ['preloadRoute']],
])('the entry "%s" gives the same functions to require and to import', (entry, names) => {
  const script = `
    const required = require('${entry}');
    import('${entry}').then((imported) => {
      const describe = (key) => (imported[key] === required[key] ? key : 'no import of ' + key);
      console.log(Object.keys(required).sort().map(describe).join());
    });`;
  expect(run(process.execPath, '-e', script)).toBe(names.join());
});

test.each([
  ['webpack', '@rspack/core'],
  ['@rspack/core', 'webpack'],
])('a config for %s type-checks without %s', (bundler, absent) => {
  const file = path.join(project, `${bundler.replace(/\W/g, '')}.config.mts`);
  fs.writeFileSync(
    file,
    `import type { Configuration } from '${bundler}';
    import { H2SplitPlugin } from '${name}';
    import { pagesRule, scriptRule, scssRule } from '${name}/loaders';
    export default {
      module: { rules: [scriptRule(), scssRule(), { ...pagesRule(), exclude: /old/ }] },
      plugins: [new H2SplitPlugin({ compress: false })],
    } satisfies Configuration;`,
  );
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --listFiles';
  const read = run(tool('tsc'), ...flags.split(' '), file);
  expect(read).toContain(`${packages[name].dir}/lib/plugin/index.d.ts`);
  expect(read).not.toContain(`node_modules/${absent}/`);
  expect(packages[name].json.peerDependenciesMeta[absent]).toEqual({ optional: true });
});
