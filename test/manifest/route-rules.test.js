const fc = require('fast-check');
const { createMatcher } = require('../../lib/manifest/match');
const { routeRules } = require('../../lib/manifest/route-rules');
const { exampleOf } = require('../../lib/manifest/segment-pattern');
const { validateManifest } = require('../../lib/manifest/validate');

const PATTERNS = ['\\d+', '[a-b]{1,2}', 'a|1', '\\D+', '.*\\.x', '\\w+(-\\w+)*', '[^a]+', 'a-.+?'];
const WORDS = ['a', 'B', 'ab', '1', '12', 'a-1', 'b.x'];

const route = fc
  .record({
    parts: fc.array(fc.constantFrom('a', 'b', ':p', ':q', ':r?'), { maxLength: 3 }),
    end: fc.constantFrom('', '/*'),
    patterns: fc.dictionary(fc.constantFrom('p', 'r', '*'), fc.constantFrom(...PATTERNS)),
    rank: fc.nat(2),
  })
  .map(({ parts, end, patterns, rank }) => {
    const path = `/${parts.join('/')}${end}`;
    return { path, patterns, ranks: rank ? { [path]: rank } : undefined };
  });
const url = fc.array(fc.constantFrom(...WORDS), { maxLength: 4 }).map((it) => `/${it.join('/')}`);

test('the first rule that matches is the route that the matcher finds', () => {
  const tables = fc.array(route, { maxLength: 8 });
  const property = fc.property(tables, fc.array(url, { minLength: 20 }), (routes, urls) => {
    const match = createMatcher(routes);
    const rules = routeRules(routes, '/App/');
    for (const { source } of rules) expect(source).toMatch(/^[^"'\s$]+\$$/);
    for (const path of urls) {
      const first = rules.find(({ source }) => new RegExp(source, 'i').test(`/app${path}`));
      expect([path, first?.route]).toEqual([path, match(path)]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a lower rank wins over a more specific path, and a pattern over none', () => {
  const match = createMatcher([
    { path: '/help/*', ranks: { '/help/*': 1 } },
    { path: '/:slug/contact' },
    { path: '/:id/contact', patterns: { id: '\\d+' } },
  ]);
  const paths = ['/help/faq', '/help/contact', '/12/contact'].map((it) => match(it).path);
  expect(paths).toEqual(['/help/*', '/:slug/contact', '/:id/contact']);
});

test.each([...PATTERNS, '\\d{4}-(x|y(z)){2,3}'])('%s matches its own example', (pattern) => {
  expect(exampleOf(pattern)).toMatch(new RegExp(`^(?:${pattern})$`));
});

test.each([
  [{ patterns: { id: '(' } }, 'no regular expression'],
  [{ patterns: { id: '(?!new).+' } }, 'lookarounds'],
  [{ patterns: { id: '(\\w+-?)+' } }, 'could stall a server'],
  [{ patterns: { id: 'a{1,2000}' } }, 'counts beyond'],
  [{ ranks: {} }, 'empty "ranks"'],
  [{ ranks: { ':id': 1 } }, 'must start with "/"'],
  [{ ranks: { '/other': 1 } }, "not the route's"],
  [{ ranks: { '/:id': -1 } }, 'a whole number'],
])('a route with %j is refused', (fields, reason) => {
  const routes = [{ path: '/:id', assets: [], ...fields }];
  expect(() => validateManifest({ version: 1, routes, assets: {} })).toThrow(reason);
});
