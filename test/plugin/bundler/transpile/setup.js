const { H2SplitPlugin } = require('../../../..');
const { launchChromium } = require('../../../support/browser');
const { build, tryBuild } = require('../../../support/build');
const { createProject } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { without } = require('./realm');

/** Lacks private fields, `.at` and `Object.hasOwn`, but reads modules. */
const TARGETS = 'chrome 70';
const OLD_BROWSER = without('Array.prototype.at String.prototype.at Object.hasOwn');

/** An expression worth `n`, which needs a helper and a polyfill. */
const modern = (n) => `new (class { #n = [${n}]; n = () => this.#n.at(-1); })().n()`;

function configWith({ transpile, split, plugins = [], ...config } = {}) {
  const options = { transpile: transpile === false ? false : { targets: TARGETS, ...transpile } };
  return {
    ...config,
    plugins: [...plugins, new H2SplitPlugin({ ...options, split, compress: false })],
  };
}

const contextOf = (project) => (typeof project === 'string' ? project : createProject(project));

/** `project` is a folder or its files. `options` is a webpack config, with `transpile` and `split`. */
const buildApp = (project, options) => build(contextOf(project), configWith(options));
const tryBuildApp = (project, options) => tryBuild(contextOf(project), configWith(options));

/** Returns `visit`, which opens a folder's page in Chromium and waits until it calls `done`. */
function useChromium() {
  let browser;
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());

  return async function visit(dist, { old = true, headers, url = '/' } = {}) {
    const server = await serveStatic(dist, { headers });
    const page = await browser.newPage();
    try {
      const result = new Promise((resolve, reject) => {
        page.on('pageerror', reject);
        page.on(
          'console',
          (line) =>
            line.type() === 'error' &&
            !line.location().url.endsWith('.ico') &&
            reject(new Error(line.text())),
        );
        page
          .exposeFunction('done', resolve)
          .then(() => page.addInitScript(old ? OLD_BROWSER : ''))
          .then(() => page.goto(server.origin + url))
          .catch(reject);
      });
      const value = await result;
      return {
        result: value,
        polyfillRequests: server.requests.filter((path) => path.includes('polyfills.')).length,
      };
    } finally {
      await page.close();
      server.close();
    }
  };
}

module.exports = { OLD_BROWSER, buildApp, configWith, modern, tryBuildApp, useChromium };
