const { renderPage } = require('../../../lib/plugin/report/page');
const { createProject } = require('../../support/project');
const { reportBrowser } = require('../../support/report-page');

const MARKUP = '<img src=x onerror=alert(1)>';
const { open } = reportBrowser();

function openData(data) {
  const empty = { routes: [], files: [], modules: [], decisions: [], polyfills: [] };
  return open(`${createProject({ 'r.html': renderPage({ ...empty, ...data }) })}/r.html`);
}

test('names stay text, wherever they show', async () => {
  const name = `</script><!--${MARKUP}`;
  const route = { label: name, files: [0], bytes: 9, budget: 5, roots: [0], imports: [] };
  const page = await openData({
    routes: [route, route],
    files: [{ name, stem: name, kind: 'script', size: 9, bytes: 9, shares: [[0, 9]] }],
    modules: [{ name, package: name, imports: [] }],
    decisions: [{ action: 'merged', modules: [0], reason: name }],
    polyfills: [{ name, causes: [name] }],
  });
  await page.locator('tbody button').first().click();
  const closed = page.locator('details:not([open]), details:not(:has(> div))');
  while ((await closed.count()) > 0) {
    await closed.evaluateAll((all) => all.forEach((details) => (details.open = true)));
  }
  expect(await page.locator('.chain code').first().textContent()).toBe(name);
  for (const id of ['routes', 'files', 'decisions', 'polyfills']) {
    expect(await page.locator(`#${id}`).textContent()).toContain(name);
  }
  expect(await page.locator('img').count()).toBe(0);
});

test('500 routes come a page at a time, and can be filtered', async () => {
  const range = (length) => Array.from({ length }, (_, index) => index);
  const fileOf = (i) => ({ name: `${i}.js`, stem: `${i}.js`, size: i, bytes: i, shares: [] });
  const page = await openData({
    files: range(600).map(fileOf),
    routes: range(500).map((i) => ({
      label: `/page/${i}`,
      files: [0, 1 + (i % 99), 100 + i],
      bytes: 1000 + i,
      roots: [],
      imports: [],
    })),
  });
  const labels = () => page.locator('tbody th').allInnerTexts();
  expect(await labels()).toHaveLength(50);
  expect((await labels())[0]).toBe('/page/499');

  const more = page.getByRole('button', { name: 'Show more routes' });
  for (let clicks = 0; clicks < 3; clicks++) await more.click();
  expect(await page.getByRole('status').innerText()).toBe('500 of 500 routes');
  expect(await page.evaluate(() => document.activeElement.innerText)).toBe('/page/49');

  await page.getByLabel('Filter routes').fill('/page/123');
  expect(await labels()).toEqual(['/page/123']);
  expect(await page.locator('th.file').count()).toBe(2);
});

test('a build without routes has a report too', async () => {
  const page = await openData({});
  expect(await page.locator('main').innerText()).toContain('No route of this build loads a file.');
});
