const { setTimeout: sleep } = require('node:timers/promises');

const TIMEOUT_MS = 30_000;

/**
 * Chromium stores a dictionary a moment after the response has ended, and tells nobody. This asks
 * for a made-up successor of each script and style that `page` loaded, until each request offers one.
 */
async function dictionariesStored(page, { assets }) {
  const loaded = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
  );
  const deadline = Date.now() + TIMEOUT_MS;
  for (const { url, successors } of Object.values(assets)) {
    if (!successors || !loaded.includes(url)) continue;
    while (!(await offersDictionary(page, `/${successors.replace('*', 'probe')}`))) {
      if (Date.now() > deadline) throw new Error(`Chromium kept no dictionary for ${url}.`);
      await sleep(50);
    }
  }
}

async function offersDictionary(page, url) {
  const [response] = await Promise.all([
    page.waitForResponse((response) => response.url().endsWith(url)),
    page.evaluate((url) => fetch(url).then((answer) => answer.text()), url),
  ]);
  return 'available-dictionary' in (await response.request().allHeaders());
}

module.exports = { dictionariesStored };
