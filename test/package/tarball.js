const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { isBuiltin } = require('node:module');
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

/** The packages that the scripts among `files` require, by name. */
function requiredPackages(dir, files) {
  const requests = files
    .filter((file) => file.endsWith('.js'))
    .flatMap((file) => {
      const code = fs.readFileSync(path.join(dir, file), 'utf8');
      return [...code.matchAll(/\brequire\(["']((?:@[\w-]+\/)?\w[\w.:-]*)/g)].map(
        (match) => match[1],
      );
    });
  return [...new Set(requests)].filter((request) => !isBuiltin(request)).sort();
}

module.exports = { ROOT, pack, requiredPackages };
