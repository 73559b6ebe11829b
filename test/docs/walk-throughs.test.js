// Runs the manual's own text. Only ports, host names and the system's folders are replaced.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { startApache } = require('../support/apache');
const { launchChromium } = require('../support/browser');
const { startCaddy } = require('../support/caddy');
const { startNginx } = require('../support/nginx');
const { writeFiles } = require('../support/project');
const { freePort } = require('../support/server-process');
const { testCertificate } = require('../support/servers');
const { codeBlocks, read, section } = require('./manual');
const { appWithConfigs, commandsIn, run, start } = require('./reader');

const START = 'docs/start.md';
const DEPLOYING = 'docs/deploying.md';
const SEE = section(START, 'See that it worked');
const [SERVE, CHECK] = commandsIn(SEE);

const rowsOf = (table) => table.match(/^\/.*/gm).map((row) => row.split(/ +/));
const check = (dir, origin) => run(dir, CHECK.replace('https://127.0.0.1:8443', origin));

let browser, webpackApp;

function build(title) {
  const text = section(START, title);
  const dir = appWithConfigs(text);
  return { dir, log: run(dir, commandsIn(text)[0]) };
}

async function headingAt(url) {
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  await page.goto(url);
  return page.innerText('h1');
}

beforeAll(async () => {
  browser = await launchChromium();
  webpackApp = build('webpack');
});
afterAll(() => browser?.close());

describe('start', () => {
  test.each(['webpack', 'Rspack'])('%s', async (title) => {
    const { dir, log } = title === 'webpack' ? webpackApp : build(title);
    const [routeTable, checkTable] = codeBlocks(SEE, '');
    const routes = [...log.matchAll(/(\/\S*) +\d+ +[\d.]+ kB$/gm)].map(([, route]) => route);
    expect(routes).toEqual(rowsOf(routeTable).map(([route]) => route));

    const origin = await start(dir, `${SERVE} --port 0`);
    expect(check(dir, origin)).toContain(checkTable);
    expect(await headingAt(`${origin}/about`)).toBe('About us');
  });

  test('a server that renders its pages', async () => {
    const port = await freePort();
    const text = section(START, 'A server that renders its pages').replaceAll('3000', port);
    const dir = appWithConfigs(text);
    const [compile, serve, ask] = commandsIn(text);
    run(dir, compile);
    const origin = await start(dir, serve);
    expect(run(dir, ask)).toMatch(/^link: .*<\/static\/about\.\w+\.js>; rel=preload/im);
    expect(await headingAt(`${origin}/about`)).toBe('About us');
  });

  // These toolchains need an install, so bench/toolchains builds them, from configs of this shape.
  test.each([
    ['Vue CLI', 'vue-cli', (config) => config.configureWebpack.plugins],
    ['Create React App', 'create-react-app', (config) => config.webpack.plugins.add],
    ['Angular', 'angular', (config) => config.plugins],
  ])('%s has the plugin where the app that is built for real has it', (title, app, pluginsOf) => {
    const [code] = codeBlocks(section(START, title), 'js');
    const [, file] = /^\/\/ (\S+)/.exec(code);
    for (const source of [code, read(`bench/toolchains/apps/${app}/${file}`)]) {
      const module = {};
      new Function('module', 'require', source)(module, require);
      expect(pluginsOf(module.exports)).toEqual([expect.any(H2SplitPlugin)]);
    }
  });
});

describe('deploying', () => {
  // Outside the checkout, which Apache's user may not be able to read.
  const system = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-manual-'));
  let dir, server;

  function type(command, port) {
    const local = command
      .replaceAll('/srv/shop', `${system}/shop`)
      .replaceAll('/etc/nginx', system)
      .replace('example.com', `127.0.0.1 --listen 127.0.0.1:${port}`);
    return run(dir, local);
  }

  async function expectChecks(origin, earlyHints) {
    const row = ['ok', 'ok', earlyHints, 'ok', 'ok', 'ok'];
    expect(rowsOf(check(dir, origin))).toEqual([
      ['/', ...row],
      ['/about', ...row],
    ]);
    expect(await headingAt(`${origin}/about`)).toBe('About us');
  }

  const [copy, sitePart, releasePart] = commandsIn(section(DEPLOYING, 'NGINX'));

  beforeAll(async () => {
    ({ dir } = webpackApp);
    const { cert, key } = await testCertificate();
    writeFiles(dir, { 'cert.pem': cert, 'key.pem': key });
    fs.mkdirSync(`${system}/conf.d`);
    fs.chmodSync(system, 0o755);
    type(copy);
  });
  afterEach(async () => {
    await server?.close();
    server = undefined;
  });
  afterAll(() => fs.rmSync(system, { recursive: true }));

  test('NGINX', async () => {
    server = await startNginx((port) => {
      type(sitePart, port);
      type(releasePart);
      return `include ${system}/conf.d/*.conf;`;
    });
    await expectChecks(`https://127.0.0.1:${server.port}`, 'warning');
  });

  test('NGINX, in a server block of your own', async () => {
    const [block] = codeBlocks(section(DEPLOYING, 'In a server block of your own'), 'nginx');
    type(`npx ${/# (h2split .*)/.exec(block)[1]} > /etc/nginx/shop.inc`);
    type(releasePart);
    server = await startNginx((port) => {
      const local = block
        .replace('443', `127.0.0.1:${port}`)
        .replaceAll('/etc/nginx', system)
        .replaceAll('/etc/tls', dir);
      return `include ${system}/conf.d/shop-release.conf; ${local}`;
    });
    await expectChecks(`https://127.0.0.1:${server.port}`, 'warning');
  });

  test.each([
    ['apache', startApache],
    ['caddy', startCaddy],
  ])('%s', async (name, startServer) => {
    const commands = commandsIn(section(DEPLOYING, 'Apache and Caddy'));
    const command = commands.find((it) => it.includes(`h2split ${name}`));
    server = await startServer((port) => {
      type(command, port);
      return fs.readFileSync(path.join(dir, command.split('--output ')[1]), 'utf8');
    });
    await expectChecks(`https://127.0.0.1:${server.port}`, 'ok');
  });

  test("the Dockerfile's command", async () => {
    const [dockerfile] = codeBlocks(section(DEPLOYING, 'Node'), 'dockerfile');
    const words = JSON.parse(/^CMD (.*)/ms.exec(dockerfile)[1].replaceAll('\\\n', ''));
    const command = words.join(' ').replaceAll('/tls/', '').replace('0.0.0.0', '127.0.0.1');
    await expectChecks(await start(dir, `${command} --port 0`), 'ok');
  });

  test('a static host', () => {
    type(commandsIn(section(DEPLOYING, 'A static host'))[0]);
    const config = fs.readFileSync(path.join(dir, 'dist/vercel.json'), 'utf8');
    expect(config).toMatch(/<\/about\.\w+\.js>; rel=preload/);
  });
});
