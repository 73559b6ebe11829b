const { once } = require('node:events');
const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');
const { H2SplitPlugin } = require('h2-split-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const CssPlugin = require('mini-css-extract-plugin');
const { lookup } = require('mrmime');
const { build } = require('../../../support/build');
const { createProject } = require('../../../support/project');

const page = (name, more = '') => `import { createElement as h } from 'react';
  log.push('${name} runs'); ${more}
  export default ({ children }) => h('div', { id: '${name}' }, '${name}', children);`;

// Named, since Rspack gives a page's file only a number.
const load = (name) => `import(/* webpackChunkName: "${name}" */ './${name}.js')`;

const FILES = {
  'src/index.js': `import { createElement as h, lazy, Suspense, useState } from 'react';
    import { createRoot } from 'react-dom/client';
    import { flushSync } from 'react-dom';
    const Home = lazy(() => ${load('home')});
    const Layout = lazy(() => ${load('layout')});
    const Order = lazy(() => ${load('order')}.then(({ default: view }) => ({ default: view })));
    const Admin = lazy(() => ${load('admin')});
    const Users = lazy(() => ${load('users')});
    const Fallback = () => (log.includes('fallback') || log.push('fallback'), h('p', { id: 'fallback' }, '…'));
    const view = (url) =>
      url.startsWith('/orders') ? h(Layout, null, h(Order))
      : h({ '/admin': Admin, '/admin/users': Users }[url] ?? Home);

    function App() {
      const [url, go] = useState(location.pathname);
      const link = (id, href) => h('a', { id, href, onClick(event) {
        event.preventDefault();
        history.pushState(null, '', href);
        go(location.pathname);
      } }, id);
      return h('main', null,
        h('nav', null, link('to-order', '/orders/7?tab=1'), link('to-admin', '/admin'), link('to-users', '/admin/users')),
        h(Suspense, { key: url, fallback: h(Fallback) }, view(url)));
    }
    self.importOrder = () => ${load('order')};
    self.isOdd = () => [3, 8, 5].findLast((n) => n % 2);
    document.addEventListener('DOMContentLoaded', () => log.push('ready'));
    addEventListener('load', () => log.push('load'));
    log.push('entry ' + isOdd());
    flushSync(() => createRoot(document.body.appendChild(document.createElement('div'))).render(h(App)));`,
  'src/home.js': page('home'),
  'src/layout.js': page('layout'),
  'src/order.js': page('order', `import './order.css';`),
  'src/order.css': '#order { color: rgb(1, 2, 3) }',
  'src/admin.js': page('admin'),
  'src/users.js': page('users'),
};

const ROUTES = {
  '/': './src/home.js',
  '/orders/:id': { load: ['./src/layout.js', './src/order.js'], data: ['/api/orders/:id'] },
  '/admin': { load: './src/admin.js', isolate: true },
  '/admin/users': { load: './src/users.js', isolate: true },
};

/** A React app with a `Suspense` boundary that shows its fallback whenever React suspends. */
function buildReactApp(options, { plugins = [], html, files, ...config } = {}) {
  const use = [CssPlugin.loader, 'css-loader'];
  const transpile = { targets: 'chrome 96', polyfills: false };
  return build(createProject({ ...FILES, ...files }), {
    module: { rules: [{ test: /\.css$/, use, type: 'javascript/auto' }] },
    optimization: { minimize: false },
    ignoreWarnings: [/child compilations/],
    ...config,
    plugins: [
      new HtmlPlugin(html),
      new CssPlugin({ filename: '[name].[contenthash:8].css' }),
      new H2SplitPlugin({ routes: ROUTES, transpile, compress: false, ...options }),
      ...plugins,
    ],
  });
}

const STRICT = "default-src 'self'";
const RECORD = `self.log = [];
  addEventListener('error', (event) => log.push('error: ' + event.message));
  addEventListener('securitypolicyviolation', (event) => log.push(event.violatedDirective));`;

/**
 * A host that only sends files, and lets nothing be cached. `requests` names each by its first word.
 * `intercept` may hold an answer back, or give a status in its place. `script` runs first in the page.
 */
async function host(dist, { csp = STRICT, intercept, script = '', edit = (html) => html } = {}) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const send = (type, body) =>
      response
        .writeHead(200, {
          'content-type': type,
          'cache-control': 'no-store',
          'content-security-policy': csp,
        })
        .end(body);
    if (pathname === '/favicon.ico') return response.writeHead(204).end();
    if (pathname === '/test.js') return send('text/javascript', RECORD + script);

    const name = pathname.replace(/^\/([\w-]+)\.\w{8}\.(?:m?js|(css))$/, (_, stem, css) =>
      css ? `${stem}.css` : stem,
    );
    requests.push(name);
    const status = await intercept?.(name, request);
    if (status) return response.writeHead(status).end();
    if (pathname.startsWith('/api/')) return send('application/json', '"answer"');
    if (path.extname(pathname))
      return send(lookup(pathname), fs.readFileSync(path.join(dist, pathname)));
    const html = fs.readFileSync(path.join(dist, 'index.html'), 'utf8');
    send('text/html', edit(html.replace('<script', '<script src="/test.js"></script>$&')));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    requests,
    count: (name) => requests.filter((it) => it === name).length,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/** Holds back the answers to `names` until it is opened. */
function gate(...names) {
  let open;
  const opened = new Promise((resolve) => (open = () => resolve()));
  return { open, intercept: (name) => (names.includes(name) ? opened : undefined) };
}

async function until(isMet) {
  for (let tries = 0; !(await isMet()); tries++) {
    if (tries > 3000) throw new Error(`Never came true: ${isMet}`);
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

module.exports = { FILES, ROUTES, STRICT, buildReactApp, gate, host, until };
