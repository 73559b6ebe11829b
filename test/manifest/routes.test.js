const fc = require('fast-check');
const { createMatcher } = require('../../lib/manifest/match');
const {
  compareRoutePaths,
  literalSegment,
  routeKey,
  routePathProblem,
} = require('../../lib/manifest/route-path');

const matcherOf = (paths) => {
  const match = createMatcher(paths.map((path) => ({ path })));
  return (url) => match(url)?.path;
};

test.each([
  ['blog', 'must start with "/"'],
  ['/a/*/b', 'last segment'],
  ['/a/../b', '".." segment'],
  ['/:id(\\d+)', 'neither ":name" nor ":name?"'],
  [`/${'a'.repeat(2000)}`, 'longer than'],
  ['/:a?/x'.repeat(100), 'more than 64 ways'],
])('invalid path %# is refused with its reason', (path, reason) => {
  expect(routePathProblem(path)).toContain(reason);
});

test.each([
  ['/Blog/:id/', '/blog/:slug', true],
  ['/:a?/:b', '/:a/:b?', true],
  ['/docs/:page?/*', '/docs/*', true],
  ['/caf%C3%A9', '/café', true],
  ['/a/:id', '/a/:id?', false],
  ['/%3Aid', '/:id', false],
  ['/a%2Fb', '/a/b', false],
])('%s and %s match the same URLs: %s', (a, b, expected) => {
  expect(routeKey(a) === routeKey(b)).toBe(expected);
});

test('paths sort from literal to parameter to catch-all', () => {
  const sorted = ['/', '/a', '/a/new', '/a/:id', '/a/*', '/:lang', '/*'];
  expect(sorted.toReversed().sort(compareRoutePaths)).toEqual(sorted);
});

describe('the most specific route wins, whatever the order', () => {
  const paths = ['/', '/*', '/:slug', '/:lang?/about', '/a/*', '/a/:id', '/a/new', '/a/:id/x'];
  test.each([
    ['/?a=/b', '/'],
    ['/about', '/:lang?/about'],
    ['/fr/ABOUT/', '/:lang?/about'],
    ['/other', '/:slug'],
    ['/a', '/a/*'],
    ['/a/new', '/a/new'],
    ['/a/new/x', '/a/:id/x'],
    ['/a/1%2F2', '/a/:id'],
    ['/a/1/y', '/a/*'],
    ['/__proto__/constructor', '/*'],
  ])('%s is %s', (url, path) => {
    expect([matcherOf(paths)(url), matcherOf(paths.toReversed())(url)]).toEqual([path, path]);
  });
});

test('a literal segment can hold any text', () => {
  const texts = fc
    .string({ unit: 'grapheme', minLength: 1 })
    .filter((text) => !/^\.\.?$/.test(text));
  const property = fc.property(
    fc.oneof(texts, fc.constantFrom('*', ':id', '%41', 'a/b')),
    (text) => {
      const path = `/${literalSegment(text)}`;
      expect(routePathProblem(path)).toBeUndefined();
      expect(matcherOf([path])(`/${encodeURIComponent(text)}`)).toBe(path);
      expect(matcherOf([path])(`/${encodeURIComponent(text)}x`)).toBeUndefined();
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a long run of optional parameters does not multiply', () => {
  const path = `${'/:a?'.repeat(60)}/end`;
  const match = matcherOf([path]);
  expect([match(`${'/x'.repeat(30)}/end`), match('/x'.repeat(61))]).toEqual([path, undefined]);
});
