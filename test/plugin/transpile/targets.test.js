const { resolveTargets } = require('../../../lib/plugin/transpile/targets');
const { createProject } = require('../../support/project');

describe('targets', () => {
  afterEach(() => delete process.env.VUE_CLI_MODERN_BUILD);

  test("Vue CLI's modern build is for the browsers with modules", () => {
    const context = createProject({ '.browserslistrc': 'ie 11, chrome 50, firefox 100' });
    const versions = () =>
      resolveTargets(undefined, { context, target: [], pluginNames: [] }).versions;
    expect(versions()).toEqual({ chrome: '50.0.0', firefox: '100.0.0', ie: '11.0.0' });
    process.env.VUE_CLI_MODERN_BUILD = 'true';
    expect(versions()).toEqual({ chrome: '61.0.0', firefox: '100.0.0' });
  });

  test("Angular's build is for the browsers that Angular names", () => {
    const context = createProject({
      'src/node_modules/@angular-devkit/build-angular/package.json': '{}',
      'src/node_modules/@angular/build/private.js':
        "exports.getSupportedBrowsers = () => ['safari 17.0'];",
    });
    const pluginNames = ['AngularWebpackPlugin'];
    const { versions } = resolveTargets(undefined, {
      context: `${context}/src`,
      target: [],
      pluginNames,
    });
    expect(versions).toEqual({ safari: '17.0.0' });
  });
});
