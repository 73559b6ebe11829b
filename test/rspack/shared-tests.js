// The tests of behaviour that both bundlers share. `npm test` runs them on webpack, and
// `npm run test:rspack` on Rspack, but for those whose names match a pattern here.
const OWN_HTML = 'webpack.s own HTML';
// The warning not-isolated takes its place.
const CACHE_GROUP_ISOLATION = 'leaves a cache group';

module.exports = {
  'loaders/pages': [],
  'loaders/script-rule': [],
  'plugin/bundler/describe/pages': [OWN_HTML],
  'plugin/bundler/differential': [],
  'plugin/bundler/release/publish': [
    // Rspack reads `keep` in its own way, which rspack/adapter.test.js compares.
    'output.clean (as \\{|still refuses)',
  ],
  'plugin/bundler/release/releases': [],
  'plugin/bundler/report/budgets': [],
  'plugin/bundler/routes/angular-router': [],
  'plugin/bundler/routes/compilers': [],
  'plugin/bundler/routes/discovery': [],
  'plugin/bundler/routes/option': [],
  'plugin/bundler/routes/react-router': [],
  'plugin/bundler/routes/tanstack-router': [],
  'plugin/bundler/routes/vue-router': [],
  'plugin/bundler/runtime/first-visit': [],
  'plugin/bundler/runtime/preload': [],
  'plugin/bundler/runtime/start': [],
  'plugin/bundler/split/random-builds': [],
  'plugin/bundler/split/styles': [CACHE_GROUP_ISOLATION],
  'plugin/bundler/transpile/differential': [],
  'plugin/bundler/transpile/polyfills': [],
  'plugin/bundler/transpile/stringified': [],
};
