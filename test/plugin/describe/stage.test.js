const { describeOutput, outputOf, recordingBuild } = require('../output');

const appAt = (prefix) =>
  outputOf(
    {
      'index.html': `<script src="${prefix}main.1a1a.js"></script>`,
      'main.1a1a.js': 'start()',
      'post.2b2b.js': 'show()',
      '../outside.txt': '',
    },
    { '/blog/:slug': ['post.2b2b.js'] },
  );

test('a route lists its page’s files, then its own', () => {
  const { routes, assets } = describeOutput(appAt('/')).manifest;
  expect(routes.find(({ path }) => path === '/blog/:slug')).toEqual({
    path: '/blog/:slug',
    document: 'index.html',
    assets: ['main.1a1a.js', 'post.2b2b.js'],
    initial: ['main.1a1a.js'],
  });
  expect(Object.keys(assets)).toEqual(['index.html', 'main.1a1a.js', 'post.2b2b.js']);
  expect(assets['post.2b2b.js']).toMatchObject({ immutable: true, successors: 'post.*.js' });
  expect(assets['index.html'].immutable).toBeUndefined();
});

test('with an automatic public path, lazy files lie where the page found the entry', () => {
  const output = { ...appAt('https://cdn.example/v1/'), crossorigin: 'anonymous' };
  expect(describeOutput(output).manifest.assets['post.2b2b.js']).toMatchObject({
    url: 'https://cdn.example/v1/post.2b2b.js',
    crossorigin: 'anonymous',
  });
});

test.each([
  ['', ['relative-urls']],
  ['/', []],
])('tags that start with "%s" give the warnings %j', (prefix, codes) => {
  const build = recordingBuild();
  describeOutput(appAt(prefix), build);
  expect(build.warnings).toEqual(codes);
});
