// Installs and builds an app outside the checkout, where it finds none of the checkout's packages.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { name: PLUGIN } = require('../../package.json');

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
  fs.cpSync(path.join(__dirname, 'apps', name), dir, { recursive: true });

  const stamp = path.join(dir, 'node_modules/.installed');
  const wanted = createHash('sha256')
    .update(fs.readFileSync(path.join(dir, 'package.json')))
    .update(fs.readFileSync(tarball))
    .digest('hex');
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== wanted) {
    remove(stamp);
    remove(dir, 'node_modules', PLUGIN);
    npm(dir, 'install', '--no-save', '--prefer-offline', '--no-audit', '--no-fund', tarball);
    fs.writeFileSync(stamp, wanted);
  }
  return dir;
}

/** Builds with or without the config's one line that names the plugin: `{ dist, log }`. */
function build(dir, { config, output }, { withPlugin }) {
  const source = path.join(__dirname, 'apps', path.basename(dir), config);
  const lines = fs.readFileSync(source, 'utf8').split('\n');
  const others = lines.filter((line) => !line.includes(PLUGIN));
  if (others.length !== lines.length - 1) throw new Error(`${source} must name ${PLUGIN} once.`);
  fs.writeFileSync(path.join(dir, config), (withPlugin ? lines : others).join('\n'));

  // The tools' caches do not notice that the config has changed.
  remove(dir, 'node_modules/.cache');
  const log = npm(dir, 'run', 'build');
  const dist = path.join(dir, withPlugin ? 'with-plugin' : 'without-plugin');
  fs.renameSync(path.join(dir, output), dist);
  fs.writeFileSync(`${dist}.log`, log);
  return { dist, log };
}

module.exports = { INSTALLS, install, build };
