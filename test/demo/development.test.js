const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { launchChromium } = require('../support/browser');
const { ENV } = require('../support/cli');
const { firstMatch } = require('../support/output');
const { WEBPACK, copyDemo } = require('./copy');

let cwd, devServer, origin, browser, page;
const source = (name) => path.join(cwd, 'fixtures/demo/src', name);

function edit(name, before, after) {
  fs.writeFileSync(source(name), fs.readFileSync(source(name), 'utf8').replace(before, after));
}

beforeAll(async () => {
  cwd = copyDemo();
  const args = [WEBPACK, 'serve', '--config', 'webpack.dev.js', '--port', '0'];
  devServer = spawn(process.execPath, args, { cwd, env: ENV });
  [, origin] = await firstMatch(devServer, /(http:\/\/127\.0\.0\.1:\d+)[^]*compiled successfully/);
  browser = await launchChromium();
  page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  await page.goto(`${origin}/plan`);
  await page.waitForSelector('#plan');
}, 300_000);

afterAll(async () => {
  await browser?.close();
  if (devServer?.kill('SIGKILL')) await once(devServer, 'exit');
});

test('scripts are not minified, and their maps lead to the original line', async () => {
  const urls = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => name),
  );
  const scripts = await Promise.all(
    urls
      .filter((url) => url.endsWith('.js'))
      .map(async (url) => ({ url, code: await (await fetch(url)).text() })),
  );
  const statement = 'const darkHours = 24 - ';
  const { url, code } = scripts.find((script) => script.code.includes(statement));
  const positionIn = (text) => {
    const lines = text.slice(0, text.indexOf(statement)).split('\n');
    return { line: lines.length, column: lines.at(-1).length };
  };

  const map = new TraceMap(await (await fetch(`${url}.map`)).json());
  expect(originalPositionFor(map, positionIn(code))).toMatchObject({
    source: expect.stringMatching(/src\/pages\/plan\.jsx$/),
    ...positionIn(fs.readFileSync(source('pages/plan.jsx'), 'utf8')),
  });
});

test('edits to a component and to a style arrive without losing state', async () => {
  await page.getByLabel('Latitude').fill('10');

  edit('components/Facts.jsx', '<dt>', '<dt className="edited">');
  await page.waitForSelector('dt.edited');
  edit('styles/form.scss', '.form {', '.form { opacity: 0.5;');
  await page.waitForFunction(() => getComputedStyle(document.forms[0]).opacity === '0.5');

  expect(await page.getByLabel('Latitude').inputValue()).toBe('10');
});
