const fs = require('node:fs');
const path = require('node:path');
const { SCRATCH } = require('../apps');
const { contentsOf, hashOf } = require('../hash');

const ROOT = path.join(__dirname, '../..');
const BUILDING = [
  'bench/package.json',
  'bench/apps',
  'bench/sides',
  'bench/split/floor.js',
  'bench/split/floor-loader.js',
];
const COUNTING = [
  'bench/split/measure.js',
  'bench/split/sizes.js',
  'lib/loaders/script/swc-options.js',
  'lib/plugin/minify/css',
  'lib/plugin/minify/script.js',
  'lib/plugin/minify/style.js',
];
// Those of the main install that shape the output. The benchmarks pin their own.
const PACKAGES =
  /\/(webpack|@swc\/core|@babel\/preset-env|core-js|react.*|scheduler|d3-.*|date-fns|marked|zod)$/;

/** Changes with anything that could change a peer's figures for `app`, such as the files in `method`. */
function inputsOf(app, method = COUNTING) {
  const versions = Object.entries(require('../../package-lock.json').packages)
    .filter(([name]) => PACKAGES.test(name))
    .map(([name, { version }]) => name + version);
  const files = [path.join(app.context, 'src'), ...BUILDING, ...method];
  return hashOf(...versions, ...files.flatMap((file) => contentsOf(path.resolve(ROOT, file))));
}

/** The JSON result of `compute`, which runs only if nothing is stored under `key`. */
async function cached(key, compute) {
  const file = path.join(SCRATCH, 'results', `${hashOf(...key)}.json`);
  if (fs.existsSync(file)) return JSON.parse(fs.readFileSync(file, 'utf8'));
  const result = await compute();
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(result));
  return result;
}

module.exports = { cached, inputsOf };
