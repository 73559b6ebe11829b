const { scriptRule } = require('../../../../lib/loaders');
const { createProject } = require('../../../support/project');
const { find } = require('./find');

const PAGES = 'home about post users user admin layout login missing modal'.split(' ');

/** A project whose `pages/` holds a few empty pages. `files` may be the text of the entry alone. */
function createApp(files) {
  return createProject({
    'package.json': '{}',
    ...Object.fromEntries(PAGES.map((name) => [`pages/${name}.js`, 'export default () => null'])),
    ...(typeof files === 'string' ? { 'index.jsx': files } : files),
  });
}

/** Discovery never reads a library, so leaving them out changes nothing but the time taken. */
function appConfig(config) {
  return {
    entry: './index',
    resolve: { extensions: ['.js', '.jsx', '.ts', '.tsx'] },
    module: { rules: [scriptRule()] },
    externals: /^(@\w|[a-z])[^!]*$/,
    externalsType: 'commonjs',
    ...config,
  };
}

/** What each route loads, as text such as `layout home`. */
function summarize(loads) {
  const shorten = (file) => file.replace(/^pages\/|(\/index)?\.\w+$/g, '');
  return Object.fromEntries(
    Object.entries(loads).map(([path, files]) => [path, files.map(shorten).join(' ')]),
  );
}

async function discover(files, options, config) {
  const result = await find(createApp(files), options, appConfig(config));
  return Object.assign(result, { summary: summarize(result.loads) });
}

/** A test that the app has exactly these routes, and that its build has nothing to say. */
function testRoutes(name, files, expected, config) {
  test(name, async () => {
    const { summary, errors, warnings } = await discover(files, {}, config);
    expect([...errors, ...warnings]).toEqual([]);
    expect(summary).toEqual(expected);
  });
}

module.exports = { appConfig, createApp, discover, summarize, testRoutes };
