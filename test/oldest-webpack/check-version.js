const { peerDependencies } = require('../../package.json');

afterAll(() => {
  expect(`^${require('webpack').version}`).toBe(peerDependencies.webpack);

  const loaded = Object.keys(require.cache).map((file) => file.replaceAll('\\', '/'));
  expect(loaded).toContainEqual(expect.stringContaining('/webpack-oldest/lib/Compiler.js'));
  expect(loaded.filter((file) => file.includes('/node_modules/webpack/'))).toEqual([]);
});
