const { H2SplitPlugin } = require('../../../..');
const { launchChromium } = require('../../../support/browser');
const { build } = require('../../../support/build');
const { get } = require('../../../support/http-client');
const { closeAfterTest } = require('../../../support/listen');
const { createProject } = require('../../../support/project');
const { startServer } = require('../../../support/servers');
const { emitting } = require('../app');

const bytes = (text) => Buffer.from(text, 'latin1');
const FILES = {
  // Long enough to be sent compressed.
  'sjis.html': bytes(`<meta charset="Shift_JIS"><title>\x95\x5c</title>${'<p>'.repeat(2000)}`),
  'ascii.html': `<meta http-equiv="Content-Type" content="text/html; charset=iso-8859-1">
    <script src="/latin1.js"></script>`,
  'latin1.js': bytes('document.title = "Caf\xe9";'),
  'utf16.html': Buffer.from('\uFEFF<title>日本</title>', 'utf16le'),
  'utf8.html': '<title>Café 日本</title>',
};

let dist, browser;
beforeAll(async () => {
  const built = await build(createProject({ 'src/index.js': '' }), {
    plugins: [emitting(FILES), new H2SplitPlugin({ acceptWarnings: ['cannot-minify'] })],
  });
  dist = built.dist;
  browser = await launchChromium();
});
afterAll(() => browser.close());

test.each(['node', 'nginx'])(
  'pages in any encoding read right when %s serves them',
  async (kind) => {
    const server = closeAfterTest(await startServer(kind, dist));
    const page = closeAfterTest(await browser.newPage({ ignoreHTTPSErrors: true }));
    const titles = [];
    for (const name of ['sjis', 'ascii', 'utf16', 'utf8']) {
      await page.goto(`${server.origin}/${name}.html`);
      titles.push(await page.title());
    }
    expect(titles).toEqual(['表', 'Café', '日本', 'Café 日本']);
    expect((await get(server, '/sjis.html')).headers['content-type']).toBe('text/html');
  },
);
