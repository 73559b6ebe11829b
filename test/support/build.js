const fs = require('node:fs');
const path = require('node:path');
const { promisify, stripVTControlCharacters } = require('node:util');
const webpack = require('webpack');
const { merge } = require('webpack-merge');

function configFor(context, config = {}) {
  const base = {
    mode: 'production',
    context,
    output: { path: path.join(context, 'dist') },
    performance: false,
    infrastructureLogging: { level: 'error' },
  };
  return merge(base, config);
}

/** Without the frame that Rspack draws around it, in colour on a terminal and under `CI=true`. */
function textOf({ message }) {
  const text = stripVTControlCharacters(message);
  return /^ {2}[×⚠] /.test(text) ? text.replace(/^ {2}[×⚠│] ?/gm, '').trimEnd() : text;
}

/** Runs webpack in `context`, and reports errors and warnings without judging them. */
async function tryBuild(context, config) {
  const compiler = webpack(configFor(context, config));
  const stats = await promisify(compiler.run).call(compiler);
  await promisify(compiler.close).call(compiler);

  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const dist = compiler.outputPath;
  const read = (file) => fs.readFileSync(path.join(dist, file), 'utf8');
  return {
    stats,
    dist,
    read,
    errors: errors.map(textOf),
    warnings: warnings.map(textOf),
    get manifest() {
      return JSON.parse(read('push-manifest.json'));
    },
  };
}

/** Like `tryBuild`, but any error or warning fails the test. */
async function build(context, config) {
  const result = await tryBuild(context, config);
  expect([...result.errors, ...result.warnings]).toEqual([]);
  return result;
}

module.exports = { build, tryBuild, configFor };
