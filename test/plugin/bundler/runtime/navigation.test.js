const { setTimeout: sleep } = require('node:timers/promises');
const { RetryChunkLoadPlugin } = require('webpack-retry-chunk-load-plugin');
const { openInFirefox } = require('../../../support/firefox');
const { buildReactApp, gate, host, until } = require('./react-app');
const { useTabs } = require('./tabs');

const visit = useTabs();
const ORDER_FILES = ['layout', 'order', 'order.css'];
const LONG_ENOUGH_MS = 300;

let plain;
beforeAll(async () => (plain = await buildReactApp()));

async function openHome(built, settings, url = '/', id = 'home') {
  const page = await visit(built, url, settings);
  await page.tab.waitForSelector(`#${id}`);
  await until(async () => (await page.log()).includes('load'));
  await page.tab.evaluate('log.length = 0');
  page.requests.length = 0;
  return page;
}

const hasArrived = (tab) => () =>
  tab.evaluate(() => {
    const done = performance
      .getEntriesByType('resource')
      .filter((it) => /layout|order/.test(it.name));
    return done.length === 3 && !document.querySelector('script[src*=order],script[src*=layout]');
  });

/** Answers the first `times` requests for each of `names` with an error. */
function failing(times, ...names) {
  const left = new Map(names.map((name) => [name, times]));
  return (name) => left.get(name) > 0 && left.set(name, left.get(name) - 1) && 503;
}

describe('prefetching', () => {
  test.each([
    ['hovered', (tab) => tab.hover('#to-order')],
    ['focused', (tab) => tab.focus('#to-order')],
    ['touched', (tab) => tab.dispatchEvent('#to-order', 'touchstart')],
  ])('a link that is %s gets its files once, and no fallback', async (_, showIntent) => {
    const { tab, log, requests } = await openHome(plain);
    await showIntent(tab);
    await until(hasArrived(tab));
    expect(await log()).toEqual([]);

    await tab.click('#to-order');
    await tab.waitForSelector('#order');
    expect(await log()).toEqual(['layout runs', 'order runs']);
    expect(await tab.evaluate('getComputedStyle(order).color')).toBe('rgb(1, 2, 3)');
    expect(requests.sort()).toEqual(ORDER_FILES);
  });

  test('follows a link that is added later, and ignores one that leads elsewhere', async () => {
    const { tab, log, requests } = await openHome(plain);
    const hover = (hrefs) =>
      tab.evaluate((all) => {
        for (const href of all) {
          const link = document.body.appendChild(document.createElement('a'));
          link.setAttribute('href', href);
          const inner = link.appendChild(document.createElement('b'));
          inner.dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
        }
      }, hrefs);
    await hover(['http://[', '//example.com/orders/1', 'mailto:a@b', '/%', '', '/nowhere']);
    await sleep(LONG_ENOUGH_MS);
    expect([requests, await log()]).toEqual([[], []]);
    await hover(['orders/1#top']);
    await until(() => requests.length === 3);
  });

  test('enters an isolated area only from inside', async () => {
    const outside = await openHome(plain);
    await outside.tab.hover('#to-users');
    await outside.tab.hover('#to-order');
    await until(hasArrived(outside.tab));
    expect(outside.requests.sort()).toEqual(ORDER_FILES);

    const inside = await openHome(plain, {}, '/admin', 'admin');
    await inside.tab.hover('#to-users');
    await until(() => inside.count('users'));
  });

  test.each([{ saveData: true }, { effectiveType: 'slow-2g' }])('is off with %o', async (value) => {
    const script = `Object.defineProperty(navigator, 'connection', { value: ${JSON.stringify(value)} });`;
    const { tab, requests } = await openHome(plain, { script });
    await tab.hover('#to-order');
    await sleep(LONG_ENOUGH_MS);
    expect(requests).toEqual([]);
  });

  test("waits for the current page's own files", async () => {
    const admin = gate('admin');
    const { tab, requests } = await openHome(plain, admin);
    await tab.click('#to-admin');
    await tab.hover('#to-order');
    await sleep(LONG_ENOUGH_MS);
    expect(requests).toEqual(['admin']);
    admin.open();
    await until(hasArrived(tab));
  });

  test("'visible' needs no intent, and false does nothing", async () => {
    const eager = await visit(await buildReactApp({ prefetch: 'visible' }), '/');
    await until(hasArrived(eager.tab));
    expect(eager.requests.filter((it) => /admin|users|api/.test(it))).toEqual([]);

    const off = await openHome(await buildReactApp({ prefetch: false, recover: false }), {
      intercept: failing(1, 'order'),
    });
    await off.tab.hover('#to-order');
    await sleep(LONG_ENOUGH_MS);
    expect(off.requests).toEqual([]);
    expect(await off.tab.evaluate('importOrder().catch((it) => it.name)')).toBe('ChunkLoadError');
  });
});

describe('a lost file', () => {
  const LISTEN = `addEventListener('h2split-chunkerror', ({ detail }) => log.push(detail.error.name));`;
  const outcome = (tab) => tab.evaluate(`importOrder().then(() => 'loaded', () => 'rejected')`);

  test.each(['order', 'order.css'])('is asked for again: %s', async (name) => {
    const { tab, count } = await openHome(plain, { intercept: failing(2, name) });
    expect([await outcome(tab), count(name)]).toEqual(['loaded', 3]);
  });

  test('is asked for again as an ES module', async () => {
    const config = { output: { module: true }, html: { scriptLoading: 'module' } };
    const built = await buildReactApp({}, config);
    const { tab, count } = await openHome(built, { intercept: failing(2, 'order') });
    expect([await outcome(tab), count('order')]).toEqual(['loaded', 3]);
  });

  test.each([
    ['alone', undefined, 3],
    ['beside a plugin that retries less', 1, 3],
    ['beside one that retries more', 4, 5],
  ])('is given up on, with one event: %s', async (_, maxRetries, tries) => {
    const plugins = [new RetryChunkLoadPlugin({ maxRetries })];
    const built = maxRetries ? await buildReactApp({}, { plugins }) : plain;
    const settings = { intercept: failing(99, 'order'), script: LISTEN };
    const { tab, log, count } = await openHome(built, settings);
    expect([await outcome(tab), count('order'), count('/')]).toEqual(['rejected', tries, 0]);
    expect(await log()).toEqual(['ChunkLoadError']);
  });

  describe('with reload', () => {
    let built;
    beforeAll(async () => (built = await buildReactApp({ recover: { retries: 0, reload: true } })));
    const intercept = (name) => name === 'order' && 404;

    test('loads the URL of the link once, though the router has not changed it', async () => {
      const { tab, log, count } = await openHome(built, { intercept, script: LISTEN });
      await tab.evaluate(() => {
        const link = Object.assign(document.createElement('a'), { href: '/orders/9?a=1' });
        link.onclick = () => (self.importOrder(), false);
        document.body.appendChild(link).click();
      });
      await until(() => count('/orders/9'));
      await tab.waitForURL('**/orders/9?a=1');
      await until(async () => (await log().catch(() => [])).includes('entry 5'));
      await until(async () => (await log()).includes('ChunkLoadError'));
      await sleep(LONG_ENOUGH_MS);
      expect(count('/orders/9')).toBe(1);
    });

    test('does not follow a link that was clicked before the click that failed', async () => {
      const { tab, count } = await openHome(built, { intercept });
      await tab.evaluate(() => {
        const link = Object.assign(document.createElement('a'), { href: '/logout' });
        link.onclick = () => false;
        document.body.appendChild(link).click();
        document.body.onclick = self.importOrder;
        document.body.click();
      });
      await until(() => count('/'));
      expect(count('/logout')).toBe(0);
    });

    test.each([
      ['the app cancels', `addEventListener('h2split-chunkerror', (it) => it.preventDefault());`],
      ['offline', `Object.defineProperty(navigator, 'onLine', { value: false });`],
      ['without storage', `Storage.prototype.setItem = () => { throw new Error('full'); };`],
    ])('stays on the page: %s', async (_, script) => {
      const { tab, count } = await openHome(built, { intercept, script });
      expect(await outcome(tab)).toBe('rejected');
      await sleep(LONG_ENOUGH_MS);
      expect(count('/')).toBe(0);
    });

    test('a prefetch that fails is neither retried nor told', async () => {
      const { tab, log, count } = await openHome(built, { intercept, script: LISTEN });
      await tab.hover('#to-order');
      await until(() => count('order'));
      await sleep(LONG_ENOUGH_MS);
      expect([count('order'), count('/'), count('/orders/7'), await log()]).toEqual([1, 0, 0, []]);
    });
  });
});

test('Firefox prefetches and recovers, under a strict policy', async () => {
  const script = `(async () => {
    const until = async (isMet) => { while (!isMet()) await new Promise((go) => setTimeout(go, 20)); };
    const find = (id) => document.getElementById(id);
    await until(() => find('home') && log.includes('load'));
    log.length = 0;
    find('to-order').dispatchEvent(new MouseEvent('mouseover', { bubbles: true }));
    await until(() => performance.getEntriesByType('resource').filter((it) => /layout|order/.test(it.name)).length == 3 &&
      !document.querySelector('script[src*=order],script[src*=layout]'));
    await new Promise((go) => setTimeout(go, 500));
    log.push('click');
    find('to-order').click();
    await until(() => find('order'));
    find('to-admin').click();
    await until(() => find('admin'));
    fetch('/api/log/' + log);
  })();`;
  const server = await host(plain.dist, { script, intercept: failing(2, 'admin') });
  const firefox = openInFirefox(server.origin);
  try {
    const reported = () => server.requests.find((it) => it.startsWith('/api/log/'));
    await until(reported);
    expect(decodeURI(reported())).toBe('/api/log/click,layout runs,order runs,fallback,admin runs');
    expect([...ORDER_FILES, 'admin'].map(server.count)).toEqual([1, 1, 1, 3]);
  } finally {
    await firefox.close();
    server.close();
  }
});
