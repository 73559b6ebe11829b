const fs = require('node:fs');
const path = require('node:path');
const { ROOT, createProject } = require('../support/project');

/** A copy of the demo and of its configs, which a test may build and edit. */
function copyDemo() {
  const dir = createProject();
  for (const name of ['fixtures/demo', 'webpack.common.js', 'webpack.dev.js', 'webpack.prod.js']) {
    fs.cpSync(path.join(ROOT, name), path.join(dir, name), { recursive: true });
  }
  return dir;
}

module.exports = { WEBPACK: require.resolve('webpack/bin/webpack.js'), copyDemo };
