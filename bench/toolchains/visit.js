const TIMEOUT_MS = 20_000;

/**
 * Opens `url` with an empty cache: `{ text, picture, bytes, problems }`.
 * With `serviceWorker`, the visit lasts until one controls the page, and its downloads count.
 */
async function firstVisit(browser, url, { heading, serviceWorker = false }) {
  const context = await browser.newContext({ serviceWorkers: serviceWorker ? 'allow' : 'block' });
  context.setDefaultTimeout(TIMEOUT_MS);
  const [problems, bytesByPath] = [[], new Map()];
  context.on('weberror', (error) => problems.push(error.error().message));
  context.on('response', (response) => {
    const { pathname } = new URL(response.url());
    if (pathname === '/favicon.ico' || bytesByPath.has(pathname)) return;
    const bytes = Number(response.headers()['content-length']);
    if (!response.ok()) problems.push(`${pathname} answered ${response.status()}`);
    else if (Number.isNaN(bytes)) problems.push(`${pathname} has no content-length`);
    else bytesByPath.set(pathname, bytes);
  });

  try {
    const page = await context.newPage();
    await page.goto(url);
    await page.getByRole('heading', { name: heading, exact: true }).waitFor();
    if (serviceWorker) await page.waitForFunction(() => navigator.serviceWorker.controller);
    await page.waitForLoadState('networkidle');
    return {
      text: await page.innerText('body'),
      picture: await page.screenshot(),
      bytes: [...bytesByPath.values()].reduce((sum, bytes) => sum + bytes, 0),
      problems,
    };
  } catch (error) {
    return { problems: [...problems, `did not render (${error.message.split('\n')[0]})`] };
  } finally {
    await context.close();
  }
}

module.exports = { firstVisit };
