const path = require('node:path');

const HERE = path.join(__dirname, '../..');

/**
 * `build` names one of build.js, which takes the plugin from `checkout`. A side with `serve` is
 * sent by `h2split serve` with those flags, and any other by the plain host.
 */
function sidesWith(against) {
  const ours = { build: 'plugin', checkout: HERE, isOurs: true };
  const theirs = { build: 'plugin', checkout: against };
  return {
    baseline: { label: 'Baseline', build: 'baseline' },
    plain: { ...ours, label: 'Plugin, plain host' },
    serve: { ...ours, label: 'Plugin, `h2split serve`', serve: [] },
    inline: { ...ours, label: 'Plugin, `h2split serve --inline`', serve: ['--inline'] },
    added: { ...ours, label: 'Baseline plus the plugin', build: 'added', isOptional: true },
    ...(against && {
      'against-plain': { ...theirs, label: 'Other checkout, plain host' },
      'against-serve': { ...theirs, label: 'Other checkout, `h2split serve`', serve: [] },
    }),
    // These ship no polyfills and lower no code to the baseline's targets.
    rspack: { label: 'Rspack', build: 'rspack' },
    vite: { label: 'Vite, `chunkImportMap`', build: 'vite' },
    // The route built alone, with no import() or lazy() left, inside its HTML.
    // The real app's circular imports do not survive that.
    limit: { label: 'The limit', build: 'limit', notFor: 'real' },
  };
}

module.exports = { sidesWith };
