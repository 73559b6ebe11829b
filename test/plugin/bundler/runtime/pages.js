const { setTimeout: sleep } = require('node:timers/promises');
const { launchChromium } = require('../../../support/browser');
const { writeFiles } = require('../../../support/project');
const { serveStatic } = require('../../../support/static-server');
const { ballast } = require('../split/random-app');

/** A package that makes an entry large enough to be cut. */
const FRAMEWORK = {
  'node_modules/framework/index.js': `self.ballast = ${ballast('framework', 40_000)};`,
};

const tagsWith = (attributes) => (urls) =>
  urls.map((url) => `<script ${attributes} src="${url}"></script>`).join('');

/** The ways in which a page can load a list of scripts. */
const TAGS = {
  blocking: tagsWith(''),
  defer: tagsWith('defer'),
  module: tagsWith('type="module"'),
  async: tagsWith('async'),
  loader: (urls) => `<script>${JSON.stringify(urls)}.forEach((src) => {
    const tag = Object.assign(document.createElement('script'), { src, onload: () => tag.remove() });
    document.head.append(tag);
  })</script>`,
};

const scriptsOf = ({ stats }, entry = 'main') =>
  stats.compilation.entrypoints
    .get(entry)
    .getFiles()
    .filter((file) => /\.m?js$/.test(file));

const fileOf = ({ stats }, chunk) =>
  [...stats.compilation.namedChunks.get(chunk).files].find((file) => /\.m?js$/.test(file));

/**
 * Returns `open`, which loads a page and waits until `self.log` has `lines` lines. `html` is written
 * as the page, and the server is slow to send the files that `late` picks.
 */
function useBrowser() {
  let browser;
  beforeAll(async () => (browser = await launchChromium()));
  afterAll(() => browser.close());

  return async function open(dist, { html, url = '/', lines, old, late, headers } = {}) {
    if (html) writeFiles(dist, { 'index.html': `<!doctype html>${html}` });
    const beforeAnswer = (file) => late?.(file) && sleep(150);
    const server = await serveStatic(dist, { headers, beforeAnswer });
    const page = await browser.newPage();
    try {
      await page.addInitScript(`self.log = []; ${old ? 'delete Array.prototype.findLast;' : ''}
        addEventListener('error', (event) => log.push('error: ' + event.message));
        addEventListener('securitypolicyviolation', (event) => log.push(event.violatedDirective));`);
      await page.goto(server.origin + url);
      const read = () => page.evaluate(() => self.log);
      for (let tries = 0; tries < 400 && (await read()).length < lines; tries++) await sleep(50);
      return { log: await read(), requests: server.requests.filter((file) => file !== url) };
    } finally {
      await page.close();
      server.close();
    }
  };
}

module.exports = { FRAMEWORK, TAGS, fileOf, scriptsOf, useBrowser };
