// Rspack, given what a team changes in a webpack config when it moves.
const { rspack } = globalThis;

function migrate(config) {
  const { cache, module: { rules = [] } = {} } = config;
  const hasCssRule = rules.some((rule) => rule?.test instanceof RegExp && rule.test.test('a.css'));
  const storage = { type: 'filesystem', directory: cache?.cacheDirectory };
  return {
    amd: {},
    ...config,
    ...(cache?.type === 'filesystem' && { cache: { type: 'persistent', storage } }),
    module: {
      ...config.module,
      rules: hasCssRule ? rules : [{ test: /\.css$/, type: 'css/auto' }, ...rules],
    },
  };
}

const build = (config, done) =>
  rspack(Array.isArray(config) ? config.map(migrate) : migrate(config), done);

module.exports = Object.assign(build, rspack);
