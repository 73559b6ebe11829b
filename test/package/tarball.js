const { execFileSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');

/** Runs `npm pack` on the compiled checkout, into `dir`. */
function pack(dir) {
  const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', dir];
  const output = execFileSync('npm', args, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' });
  // npm 10 runs `prepare` even so, and prints its banner first.
  const [{ filename, files }] = JSON.parse(output.slice(output.search(/^\[/m)));
  return { tarball: path.join(dir, filename), files: files.map((file) => file.path) };
}

module.exports = { ROOT, pack };
