const fs = require('node:fs');
const path = require('node:path');
const { withWebpack } = require('../sides/bundlers');
const { describeFile } = require('./sizes');

/** What makes a build one script that holds `routes` and no others. */
function floorConfig(app, routes) {
  const keep = routes.flatMap(({ load }) => load.map((file) => path.join(app.context, file)));
  const rule = {
    test: /\.[jt]sx?$/,
    include: app.context,
    enforce: 'post',
    loader: require.resolve('./floor-loader'),
    options: { keep },
  };
  return {
    module: { rules: [rule] },
    output: { asyncChunks: false },
    optimization: { splitChunks: false },
  };
}

/** The compressed size of that script. */
async function measureFloor(app, routes) {
  const dist = path.join(app.context, 'dist');
  await withWebpack(app, dist, floorConfig(app, routes));

  const scripts = fs.readdirSync(dist).filter((name) => name.endsWith('.js'));
  if (scripts.length !== 1) throw new Error(`The floor must be one script, but is: ${scripts}`);
  return (await describeFile(dist, scripts[0])).bytes;
}

module.exports = { floorConfig, measureFloor };
