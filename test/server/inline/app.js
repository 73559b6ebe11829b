const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { ballast } = require('../../plugin/bundler/split/random-app');
const { build } = require('../../support/build');
const { createProject } = require('../../support/project');

const MARKUP = '<!--<script></script></SCRIPT >';

/** It notes what it can see of how it runs, and sends that to `/report`. */
const FILES = {
  'node_modules/framework/index.js': `self.ballast = ${ballast('framework', 40_000)};`,
  'src/index.js': `import 'framework';
    import './main.css';
    const nonce = document.querySelector('script[nonce]')?.nonce;
    __webpack_nonce__ = nonce;
    const styleOf = (name) => getComputedStyle(document.querySelector('p') ?? document.head)[name];
    log.push({
      state: document.readyState,
      body: document.querySelector('footer')?.textContent,
      tag: document.currentScript?.src,
      publicPath: __webpack_public_path__,
      polyfilled: [3, 8, 5].findLast((n) => n % 2),
      markup: [${JSON.stringify(MARKUP)}, \`${MARKUP}\`, /<!--[</script>]/.test('<!--/')].join('|'),
      text: 'żółw €',
      place: /[\\w.]+js:\\d+:\\d+/.exec(Error().stack)[0],
      image: styleOf('backgroundImage'),
      colorBeforeImport: styleOf('color'),
    });
    document.addEventListener('DOMContentLoaded', () => log.push('DOMContentLoaded'));
    const loaded = new Promise((resolve) => addEventListener('load', resolve));

    // As a CSS-in-JS library would. The route's own style comes later, and wins.
    const injected = Object.assign(document.createElement('style'), { nonce });
    injected.textContent = 'p { color: red }';
    if (!location.search.includes('strict')) document.head.appendChild(injected);

    self.other = () => import('./other.js');
    Promise.all([import('./order.js'), loaded]).then(([order]) => {
      log.push({ order: order.default, color: styleOf('color'), image: styleOf('listStyleImage') });
      report();
    });`,
  'src/order.js': `import './order.css'; export default 'order ' + (self.runs = (self.runs || 0) + 1);`,
  'src/other.js': `export default 'other';`,
  'src/main.css': 'p { background-image: url(./dot.svg) } p::after { content: "</style>" }',
  'src/order.css': 'p { color: green; list-style-image: url(./dot.svg) }',
  'src/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
};

const REACT = {
  'src/index.js': `import { createElement as h, lazy, Suspense } from 'react';
    import { createRoot } from 'react-dom/client';
    const Order = lazy(() => import('./order.js'));
    const Fallback = () => void log.push('fallback');
    self.other = () => import('./other.js');
    createRoot(document.querySelector('footer')).render(h(Suspense, { fallback: h(Fallback) }, h(Order)));`,
  'src/order.js': `import { createElement as h } from 'react';
    import './order.css';
    export default () => h('p', { ref: (p) => void report(log.push(getComputedStyle(p).color)) });`,
};

/** The site's own scripts, which the test's server sends. */
const SCRIPTS = {
  '/watch.js': `self.log = [];
    if (location.search.includes('old')) delete Array.prototype.findLast;
    self.report = () => fetch('/report', { method: 'POST', body: JSON.stringify(log) });
    addEventListener('error', (event) => report(log.push('error: ' + event.message)));
    addEventListener('unhandledrejection', (event) => report(log.push('error: ' + event.reason)));
    addEventListener('securitypolicyviolation', (event) => log.push('violation: ' + event.violatedDirective));`,
  '/before.js': `log.push('before');`,
  '/after.js': `log.push('after');`,
};

const pageWith = (tags, { nonce = '', isFollowed }) =>
  `<!doctype html><html><head><link rel="icon" href="/favicon.ico">
  <script ${nonce} src="/watch.js"></script><script ${nonce} defer src="/before.js"></script>
  ${tags}
  ${isFollowed ? `<script ${nonce} defer src="/after.js"></script>` : ''}</head><body><p>Text</p><footer>End</footer></body></html>`;

const EXTRACTED = () => ({
  module: { rules: [{ test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] }] },
  plugins: [new MiniCssExtractPlugin({ filename: 'css/[name].[contenthash].css' })],
});

/** With `isFollowed`, a script of the site's own comes after the entry's. */
function buildApp({
  files,
  isFollowed,
  html,
  styles = EXTRACTED(),
  plugins = [],
  output,
  ...config
} = {}) {
  const templateContent = ({ htmlWebpackPlugin: { tags } }) =>
    pageWith(`${tags.headTags}${tags.bodyTags}`, { isFollowed });
  return build(createProject({ ...FILES, ...files }), {
    ...styles,
    ...config,
    output: { publicPath: '/', ...output },
    plugins: [
      ...(styles.plugins ?? []),
      new HtmlPlugin({ inject: false, templateContent, ...html }),
      ...plugins,
      new H2SplitPlugin({
        routes: { '/order': './src/order.js', '/other': './src/other.js' },
        transpile: { targets: 'chrome 80' },
        compress: false,
      }),
    ],
  });
}

module.exports = { MARKUP, REACT, SCRIPTS, buildApp, pageWith };
