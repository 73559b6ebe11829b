const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { tryBuild } = require('../../support/build');
const { createProject } = require('../../support/project');

/** A build with two warnings. */
function buildWith(options) {
  const routes = { '/': 'main', '/a': { load: 'main', isolate: true } };
  const plugin = new H2SplitPlugin({ routes, ...options });
  const project = createProject({ 'src/index.js': 'console.log(1);' });
  return tryBuild(project, { devtool: 'eval-source-map', plugins: [plugin] });
}

const codesOf = ({ stats }) => stats.compilation.warnings.map(({ code }) => code).sort();

test('a warning names the option that accepts it, and no other warning', async () => {
  const warned = await buildWith({});
  expect(codesOf(warned)).toEqual(['eval-devtool', 'nothing-to-isolate']);

  const warning = warned.warnings.find((text) => text.includes('devtool'));
  const [, code] = /acceptWarnings: \['(.+)'\]/.exec(warning);
  const accepted = await buildWith({ acceptWarnings: [code] });
  expect(codesOf(accepted)).toEqual(['nothing-to-isolate']);
});

test('accepted warnings show only in the verbose log', async () => {
  const acceptWarnings = ['eval-devtool', 'nothing-to-isolate'];
  const { stats } = await buildWith({ acceptWarnings });
  expect(stats.hasWarnings()).toBe(false);
  expect(stats.toString()).not.toContain('eval-devtool');
  expect(stats.toString('verbose')).toContain('Accepted (eval-devtool): The devtool');
});
