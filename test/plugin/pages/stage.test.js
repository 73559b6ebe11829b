const { pagesStage } = require('../../../lib/plugin/pages');
const { findPages, outputOf } = require('../output');

function editsOf(html) {
  const output = outputOf({ 'index.html': html, 'main.js': '', 'a.png': '' }, { '/blog/:id': [] });
  return [...pagesStage(findPages)(output)].map(([file, page]) => [file.name, page]);
}

test('a page that deep routes show names the build’s files from the root', () => {
  const page = (root) =>
    `<script src="${root}main.js?v=1"></script><img srcset="${root}a.png 2x, other.png 3x">` +
    '<a href="a.png"></a>';
  expect(editsOf(page(''))).toEqual([['index.html', page('/')]]);
});

test.each([
  ['a base', '<base href="/"><script src="main.js"></script>'],
  ['no relative URL', '<script src="/main.js"></script>'],
])('a page with %s stays as it is', (_, html) => {
  expect(editsOf(html)).toEqual([]);
});
