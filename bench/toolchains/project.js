// Installs and builds an app outside the checkout, where it finds none of the checkout's packages.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { name: PLUGIN } = require('../../package.json');
const { contentsOf, hashOf } = require('../hash');

const APPS = path.join(__dirname, 'apps');
// Delete this folder to get the tools' newest releases. Only one run can use it at a time.
const INSTALLS = path.join(os.tmpdir(), 'h2split-toolchains');
const KEPT = ['node_modules', 'package-lock.json'];

const remove = (...parts) => fs.rmSync(path.join(...parts), { recursive: true, force: true });

/** What npm printed, on both streams. */
function npm(cwd, ...args) {
  const env = { ...process.env, CI: 'true', NO_COLOR: '1' };
  const { status, stdout, stderr } = spawnSync('npm', args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout + stderr;
}

/** Lays the app's sources out anew, and installs only if its packages or the plugin changed. */
function install(name, tarball) {
  const dir = path.join(INSTALLS, name);
  fs.mkdirSync(dir, { recursive: true });
  for (const file of fs.readdirSync(dir)) if (!KEPT.includes(file)) remove(dir, file);
  fs.cpSync(path.join(APPS, name), dir, { recursive: true });

  const stamp = path.join(dir, 'node_modules/.installed');
  const wanted = hashOf(...[path.join(dir, 'package.json'), tarball].flatMap(contentsOf));
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== wanted) {
    remove(stamp);
    remove(dir, 'node_modules', PLUGIN);
    npm(dir, 'install', '--no-save', '--prefer-offline', '--no-audit', '--no-fund', tarball);
    fs.writeFileSync(stamp, wanted);
  }
  return dir;
}

/** The config, with its one line that names the plugin left out, or given further `options`. */
function configWith(source, options) {
  const lines = fs.readFileSync(source, 'utf8').split('\n');
  const [line, ...more] = lines.filter((it) => it.includes(PLUGIN));
  const [call, own] = line?.match(/H2SplitPlugin\)\((\{.*\})?\)/) ?? [];
  if (!call || more.length > 0) throw new Error(`${source} must add ${PLUGIN} in one line.`);
  const withOptions = `H2SplitPlugin)({ ...${own ?? '{}'}, ...${JSON.stringify(options)} })`;
  return lines.with(lines.indexOf(line), options ? line.replace(call, withOptions) : '').join('\n');
}

/** Builds into the folder `dist`, with the plugin if there are `options`: `{ dist, log }`. */
function build(dir, { config, output }, dist, options) {
  const source = path.join(APPS, path.basename(dir), config);
  fs.writeFileSync(path.join(dir, config), configWith(source, options));

  // The tools' caches do not notice that the config has changed.
  remove(dir, 'node_modules/.cache');
  const log = npm(dir, 'run', 'build');
  fs.renameSync(path.join(dir, output), dist);
  fs.writeFileSync(`${dist}.log`, log);
  return { dist, log };
}

/** The folder of a build without the plugin, which is kept until the app changes. */
function buildWithout(dir, toolchain) {
  const hash = hashOf(...contentsOf(path.join(APPS, path.basename(dir))));
  const dist = `${dir}-without-plugin-${hash.slice(0, 10)}`;
  return fs.existsSync(dist) ? dist : build(dir, toolchain, dist).dist;
}

module.exports = { INSTALLS, build, buildWithout, install };
