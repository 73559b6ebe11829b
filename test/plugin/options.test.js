const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const { parseByteSize } = require('../../lib/plugin/options/byte-size');

function errorFor(options) {
  try {
    new H2SplitPlugin(options);
  } catch (error) {
    return error;
  }
}

test.each([
  [{ rotues: {} }, 'Unknown option rotues. Did you mean routes?'],
  [{ constructor: 1 }, 'Unknown option constructor. The options here are routes, '],
  [{ routes: { '/a': { isolated: true } } }, "routes['/a'].isolated. Did you mean isolate?"],
  [{ weight: 20 }, "It belongs elsewhere: write { routes: { '…': { weight: … } } }."],
  [{ targets: 'ie 11' }, 'write { transpile: { targets: … } }.'],
  [{ split: { budget: 1 } }, "write { routes: { '…': { budget: … } } } or { budget: … }."],
  [{ split: 'h2' }, 'The option split must be true, false, or an object'],
  [{ routes: ['/a'] }, 'The option routes must be an object such as'],
  [{ routes: { '/a': 3 } }, "The option routes['/a'] must be a module"],
  [{ routes: { '/a': { weight: 0 } } }, 'must be a number above 0, but got 0.'],
  [{ compress: 'yes' }, "The option compress must be true or false, but got 'yes'."],
  [{ split: { protocol: 'h3' } }, "split.protocol must be 'h2' or 'http/1.1'"],
  [{ budget: '1,500 kB' }, "a size such as '150 kB', but got '1,500 kB'."],
  [{ keepReleases: 1.5 }, 'must be a whole number'],
  [{ acceptWarnings: ['runtime-routes'] }, 'a list of warning codes (cannot-lower, '],
  [{ acceptWarnings: 'eval-devtool' }, 'The option acceptWarnings must be a list'],
  [{ prefetch: true }, "The option prefetch must be 'intent', 'visible' or false, but got true."],
  [{ recover: 3 }, 'The option recover must be false, or an object such as { retries: 2, reload'],
  [{ recover: { retries: -1 } }, 'recover.retries must be a whole number from 0 to 10'],
  [{ routes: { '/a': { preconnect: ['img.example.com'] } } }, 'must be a list of origins'],
  [null, 'The options must be an object, but got null.'],
])('%j is refused without a stack trace', (options, message) => {
  const error = errorFor(options);
  expect(error.message).toContain(message);
  expect(error.stack).toBe(error.message);
});

test('an option that is undefined counts as unset', () => {
  expect(errorFor({ previous: undefined, split: { protocol: undefined } })).toBeUndefined();
});

test.each([
  ['150 kB', 150_000],
  ['150KB', 150_000],
  ['1.5 MB', 1_500_000],
  ['2 KiB', 2048],
  ['150\u00a0kB', 150_000],
  ['900', 900],
  [900, 900],
  ['-1 kB', undefined],
  ['lots', undefined],
  [0, undefined],
])('the size %j is %j bytes', (size, bytes) => {
  expect(parseByteSize(size)).toBe(bytes);
});
