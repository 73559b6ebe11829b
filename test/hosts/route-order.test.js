const { NAVIGATION, ask, connect, hinted } = require('../support/http-client');
const { closeAfterTest } = require('../support/listen');
const { APP, createPublicOutput } = require('../support/output-folder');
const { WEB_SERVERS, startServer } = require('../support/servers');

const ROUTES = {
  number: { path: '/:id', patterns: { id: '\\d{1,4}' } },
  handle: { path: '/:id', patterns: { id: '@[^/"$\\s-]+' } },
  slug: { path: '/:slug' },
  contact: { path: '/:region/contact' },
  help: { path: '/help/*', ranks: { '/help/*': 1 } },
  draft: { path: '/files/:name', patterns: { name: '.*~' } },
  path: { path: '/tree/*', patterns: { '*': '(?:(a|b)(?:/(a|b))*)?' } },
  other: { path: '/*', ranks: { '/*': 1 } },
};
const PAGES = {
  '/2048': 'number',
  '/2048/': 'number',
  '/20480': 'slug',
  '/@Ren%C3%A9': 'handle',
  '/@a-b': 'slug',
  '/help/contact': 'contact',
  '/help/faq': 'help',
  '/files/a/b~': 'draft',
  '/files/a/b': 'other',
  '/tree': 'path',
  '/tree/a/B': 'path',
  '/tree/a/c': 'other',
};

test.each(['node', ...WEB_SERVERS])('%s follows patterns and ranks', async (kind) => {
  const routes = Object.entries(ROUTES).map(([name, route]) => ({
    ...route,
    document: 'index.html',
    assets: [`${name}.js`],
  }));
  const own = Object.fromEntries(routes.map(({ assets }) => [assets[0], { content: '' }]));
  const dist = createPublicOutput({ ...APP, routes, assets: { ...APP.assets, ...own } });
  const session = closeAfterTest(
    connect(closeAfterTest(await startServer(kind, dist)), { enablePush: false }),
  );

  for (const [url, name] of Object.entries(PAGES)) {
    const { headers } = await ask(session, url, NAVIGATION);
    expect([url, ...hinted(headers)]).toEqual([url, `/${name}.js`]);
  }
});
