const fc = require('fast-check');
const { dataUrl } = require('../../lib/manifest/route-data');
const { compileForBrowser } = require('../../lib/plugin/common/compile');

const inPage = eval(compileForBrowser('data-url', 'dataUrl'));

test('the page asks for the URL that a server hints, so that it is fetched once', () => {
  const piece = fc.constantFrom('a', '.', '%2e', '%2F', '%', '%C3%A9', 'é', '?', '>', ',', '\\');
  const segment = fc.array(piece, { minLength: 1, maxLength: 3 }).map((all) => all.join(''));
  const parts = ['/api/', 1, '?q=', 0];
  fc.assert(
    fc.property(fc.tuple(segment, segment), (segments) => {
      expect(inPage(parts, segments)).toBe(dataUrl(parts, segments));
    }),
    { seed: 1, numRuns: 500 },
  );
});
