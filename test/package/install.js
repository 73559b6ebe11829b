// node test/package/install.js [CHECK...]
// Installs the package outside the checkout as users do, then builds and serves an app with it.
// It needs the registry, so it is apart from `npm test`. The git and yarn checks use the last commit.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { devDependencies, name, peerDependencies, version } = require('../../package.json');
const demoPages = require('../../fixtures/demo/pages');
const { packServer } = require('../../scripts/pack-server');
const { launchChromium } = require('../support/browser');
const { firstMatch } = require('../support/output');
const { testCertificate } = require('../support/servers');
const { ROOT, pack } = require('./tarball');

const OLDEST_WEBPACK = peerDependencies.webpack.replace('^', '');
const APP_PACKAGES = [
  ...['webpack', 'webpack-cli', 'html-webpack-plugin', 'react', 'react-dom', 'react-router'],
  ...['mini-css-extract-plugin', 'css-loader', 'sass-loader', 'sass'],
].map((dependency) => `${dependency}@${devDependencies[dependency]}`);
const MAX_SERVER_BYTES = 8e6;
const BUILD_TOOLS = /(^|\/)(@?(babel|swc|esbuild)|webpack|typescript|terser|core-js)/;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-install-'));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const install = (cwd, ...specs) =>
  run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', ...specs);

function yarn(cwd, ...args) {
  // By the environment, so that it reaches the install that Yarn runs inside a git dependency.
  process.env.YARN_REGISTRY ??= run(scratch, 'npm', 'config', 'get', 'registry').trim();
  return run(cwd, 'npx', '-y', 'yarn@1', ...args);
}

function copyOfApp(label) {
  const dir = path.join(scratch, label);
  fs.cpSync(path.join(__dirname, 'app'), dir, { recursive: true });
  fs.writeFileSync(path.join(dir, 'package.json'), '{ "private": true }');
  return dir;
}

function projectWith(label, ...specs) {
  const dir = path.join(scratch, label);
  if (!fs.existsSync(dir)) install(copyOfApp(label), ...specs);
  return dir;
}

let tarball, serverTarball;
const packed = () => (tarball ??= pack(scratch).tarball);
const packedServer = () => (serverTarball ??= packServer(scratch).tarball);

function fromTarball(label = 'tarball', packages = APP_PACKAGES) {
  return projectWith(label, packed(), ...packages);
}

/** The last commit, as it will be on the day when a dev dependency drops this Node. */
function cloneThatWantsNewerNode(label) {
  const clone = path.join(scratch, label);
  run(scratch, 'git', 'clone', ROOT, clone);
  const future = { name: 'future', version: '1.0.0', engines: { node: '>=999' } };
  fs.mkdirSync(path.join(clone, 'future'));
  fs.writeFileSync(path.join(clone, 'future/package.json'), JSON.stringify(future));
  run(clone, 'npm', 'pkg', 'set', 'devDependencies.future=file:./future');
  // Yarn needs a branch, which the clone of a detached checkout lacks.
  run(clone, 'git', 'checkout', '-B', 'newer-node');
  run(clone, 'git', 'add', '.');
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  run(clone, 'git', ...author, 'commit', '-m', 'Depend on a newer Node');
  return clone;
}

function nodeOfVersion(major) {
  const node = path.join(projectWith(`node-${major}`, `node@${major}`), 'node_modules/.bin/node');
  assert.match(run(scratch, node, '--version'), new RegExp(`^v${major}\\.`));
  return node;
}

/** Runs the project's `h2split serve dist`, and gives `visit` a browser's page and the origin. */
async function serve(cwd, node, visit) {
  const { cert, file } = await testCertificate();
  const flags = ['--port', '0', '--cert', file, '--key', file];
  const server = spawn(node, ['node_modules/.bin/h2split', 'serve', 'dist', ...flags], { cwd });
  const serving = firstMatch(server, /https:\/\/127\.0\.0\.1:\d+/);
  let browser;
  try {
    const [origin] = await serving;
    browser = await launchChromium({ cert });
    await visit(await browser.newPage(), origin);
  } finally {
    await browser?.close();
    server.kill();
  }
}

async function buildAndServe(
  cwd,
  node = process.execPath,
  bundler = ['webpack', '--fail-on-warnings'],
) {
  fs.rmSync(path.join(cwd, 'dist'), { recursive: true, force: true });
  run(cwd, node, `node_modules/.bin/${bundler[0]}`, ...bundler.slice(1));

  await serve(cwd, node, async (page, origin) => {
    const response = await page.goto(`${origin}/posts/7`);
    const heading = page.getByRole('heading', { name: 'Post 7' });
    assert.equal(await heading.evaluate((h1) => getComputedStyle(h1).color), 'rgb(1, 2, 3)');
    // Only the lazy route has a stylesheet, so its hint shows that the route was found.
    assert.match(await response.headerValue('link'), /\.css>/);
  });
}

/** As `du` counts: small files take whole blocks. */
function bytesOnDisk(dir) {
  return parseInt(run(dir, 'du', '-sk', '.')) * 1024;
}

function assertHasBothPackages(dir) {
  assert.equal(run(dir, 'node_modules/.bin/h2split', '--version').trim(), version);
  const script = `['h2-split-server', '${name}/server'].map((it) => typeof require(it).createServer).join()`;
  assert.equal(run(dir, process.execPath, '-p', script).trim(), 'function,function');
}

const CHECKS = {
  tarball: () => buildAndServe(fromTarball()),
  'node-22': () => buildAndServe(fromTarball(), nodeOfVersion(22)),
  'node-24': () => buildAndServe(fromTarball(), nodeOfVersion(24)),

  'oldest-webpack'() {
    const dir = fromTarball('oldest', APP_PACKAGES.with(0, `webpack@${OLDEST_WEBPACK}`));
    assert.equal(require(path.join(dir, 'node_modules/webpack')).version, OLDEST_WEBPACK);
    return buildAndServe(dir);
  },

  rspack() {
    const own = ['@rspack/core', '@rspack/cli'].map((it) => `${it}@${devDependencies[it]}`);
    const others = APP_PACKAGES.filter((spec) => !/webpack|mini-css/.test(spec));
    const dir = fromTarball('rspack', [...own, ...others]);
    assert.equal(fs.existsSync(path.join(dir, 'node_modules/webpack')), false);
    assert.equal(fs.existsSync(path.join(fromTarball(), 'node_modules/@rspack')), false);
    return buildAndServe(dir, process.execPath, ['rspack', 'build']);
  },

  git: () => buildAndServe(projectWith('git', `${name}@git+file://${ROOT}`, ...APP_PACKAGES)),

  async server() {
    const dir = projectWith('server', packedServer());
    const bytes = bytesOnDisk(path.join(dir, 'node_modules'));
    const installed = Object.keys(require(path.join(dir, 'package-lock.json')).packages).slice(1);
    console.log(`h2-split-server: ${installed.length} packages, ${(bytes / 1e6).toFixed(1)} MB`);
    assert.ok(bytes <= MAX_SERVER_BYTES, `It takes more than ${MAX_SERVER_BYTES} bytes.`);
    assert.ok(installed.includes('node_modules/h2-split-server'));
    assert.deepEqual(
      installed.filter((folder) => BUILD_TOOLS.test(folder)),
      [],
    );
    assert.equal(run(dir, 'node_modules/.bin/h2split', '--version').trim(), version);

    const output = ['--output-path', path.join(dir, 'dist')];
    run(ROOT, 'node_modules/.bin/webpack', '--config', 'webpack.prod.js', ...output);
    await serve(dir, process.execPath, async (page, origin) => {
      for (const { url, rendered } of demoPages) {
        const response = await page.goto(origin + url);
        await page.waitForSelector(`${rendered} h1`);
        assert.match(await response.headerValue('link'), /\.js>/);
      }
    });
  },

  both() {
    const dir = projectWith('both', packedServer());
    install(dir, '--save-dev', packed());
    assertHasBothPackages(dir);

    // What a production image does.
    run(dir, 'npm', 'ci', '--omit=dev', '--prefer-offline', '--no-audit');
    assert.ok(!fs.existsSync(path.join(dir, 'node_modules', name)));
    assert.equal(run(dir, 'node_modules/.bin/h2split', '--version').trim(), version);
  },

  'yarn-both'() {
    const dir = copyOfApp('yarn-both');
    yarn(dir, 'add', `file:${packedServer()}`);
    yarn(dir, 'add', '--dev', `file:${packed()}`);
    assertHasBothPackages(dir);

    yarn(dir, 'install', '--production');
    assert.ok(!fs.existsSync(path.join(dir, 'node_modules', name)));
    assert.equal(run(dir, 'node_modules/.bin/h2split', '--version').trim(), version);
  },

  'old-peers'() {
    const old = ['sass-loader@12', 'css-loader@5', 'style-loader@2', 'mini-css-extract-plugin@1'];
    const dir = projectWith('old-peers', 'webpack@5', 'sass', ...old);
    install(dir, packed());
    assert.throws(
      () => run(dir, process.execPath, '-e', `require('${name}/loaders').scssRule()`),
      ({ stderr }) => /needs .*sass-loader 13 or later \(found 12\./.test(stderr),
    );
  },

  yarn() {
    const clone = cloneThatWantsNewerNode('yarn');
    yarn(clone, 'install');
    yarn(clone, 'build');
    assert.ok(fs.existsSync(path.join(clone, 'dist/push-manifest.json')));
  },

  'yarn-git'() {
    const dir = copyOfApp('yarn-git');
    const clone = cloneThatWantsNewerNode('yarn-git-source');
    // Without a commit, Yarn takes a local clone's origin/HEAD.
    const url = `git+file://${clone}#${run(clone, 'git', 'rev-parse', 'HEAD').trim()}`;
    yarn(dir, 'add', '--dev', `${name}@${url}`, ...APP_PACKAGES);
    assert.ok(require(path.join(dir, 'node_modules', name, 'package.json')).devDependencies.future);
    return buildAndServe(dir);
  },
};

async function main(names) {
  for (const check of names.length > 0 ? names : Object.keys(CHECKS)) {
    try {
      assert.ok(Object.hasOwn(CHECKS, check), `Choose from: ${Object.keys(CHECKS).join(', ')}.`);
      await CHECKS[check]();
      console.log(`ok ${check}`);
    } catch (error) {
      console.log(`FAILED ${check}\n${error.message}\n${error.stdout ?? ''}`);
      process.exitCode = 1;
    }
  }
  fs.rmSync(scratch, { recursive: true, force: true });
}

main(process.argv.slice(2));
