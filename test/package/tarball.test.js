const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { isBuiltin } = require('node:module');
const path = require('node:path');
const { name, dependencies, peerDependencies } = require('../../package.json');
const { createProject } = require('../support/project');
const { ROOT, pack } = require('./tarball');

// A package.json of its own keeps the project from finding the checkout by its name.
const project = createProject({ 'package.json': '{}' });
const installed = path.join(project, 'node_modules', name);
let tarball, files;

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: project, encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout.trim();
}
const tool = (command) => path.join(ROOT, 'node_modules/.bin', command);

beforeAll(() => {
  ({ tarball, files } = pack(project));
  fs.mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['-xzf', tarball, '--strip-components=1', '-C', installed]);
});

test('holds only compiled code, types, the licence and the README', () => {
  const others = files.filter((file) => !/^lib\/.*\.(m?js|d\.m?ts)$/.test(file));
  expect(others.sort()).toEqual(['LICENSE', 'README.md', 'package.json']);
});

test('declares every package that it requires', () => {
  const required = files
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => {
      const code = fs.readFileSync(path.join(installed, file), 'utf8');
      return [...code.matchAll(/\brequire\(["']((?:@[\w-]+\/)?\w[\w.:-]*)/g)].map(
        (match) => match[1],
      );
    });
  const declared = { ...dependencies, ...peerDependencies };
  expect(required).toContain('@swc/core');
  expect(required.filter((request) => !isBuiltin(request) && !declared[request])).toEqual([]);
});

test('passes publint', () => {
  expect(run(tool('publint'), 'run', tarball, '--strict')).not.toMatch(/Errors|Warnings/);
});

test('passes @arethetypeswrong/cli', () => {
  expect(run(tool('attw'), tarball, '--no-definitely-typed')).toContain('No problems found');
});

test.each([
  ['', ['H2SplitPlugin']],
  ['/server', ['createServer', 'loadManifest', 'pushMiddleware']],
  ['/loaders', ['pagesRule', 'scriptRule', 'scssRule']],
  ['/browser', ['preloadRoute']],
])('the entry "%s" gives the same functions to require and to import', (entry, names) => {
  const script = `
    const required = require('${name}${entry}');
    import('${name}${entry}').then((imported) => {
      const describe = (key) => (imported[key] === required[key] ? key : 'no import of ' + key);
      console.log(Object.keys(required).sort().map(describe).join());
    });`;
  expect(run(process.execPath, '-e', script)).toBe(names.join());
});
