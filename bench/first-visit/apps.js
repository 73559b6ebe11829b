const fs = require('node:fs');
const path = require('node:path');
const { loadApp } = require('../apps');
const { seeded } = require('../apps/random');

const withPaths =
  (...paths) =>
  (routes) =>
    routes.filter((route) => paths.includes(route.path));

function sampleAtDepth(routes, depth, count) {
  const candidates = routes.filter(({ load }) => load.length === depth);
  return seeded(1).sample(candidates, count);
}

// The home page, a page with a large library, and a page under a lazy layout.
const demo = { source: 'demo', choose: withPaths('/', '/daylight', '/admin/editor') };
// Likewise two pages that stand alone, and one under a lazy layout.
const generated = {
  source: 'generated',
  choose: (routes) => [...sampleAtDepth(routes, 1, 2), ...sampleAtDepth(routes, 2, 1)],
};

/** `choose` picks the routes to visit, and `prepare` edits a copy of the source. */
const APPS = {
  demo,
  'demo-suspense': {
    ...demo,
    prepare: (app) => useSuspense(app, 'src/router.jsx', 'src/components/Shell.jsx'),
  },
  real: {
    source: 'real',
    choose: withPaths('/login', '/list/search-table'),
    // Its mock API answers after a random time, which would drown the differences.
    prepare: (app) => edit(app, 'src/mock/index.ts', "'600-1000'", '600'),
  },
  generated,
  'generated-suspense': {
    ...generated,
    prepare: (app) => useSuspense(app, 'src/index.jsx', 'src/Shell.jsx'),
  },
};

/** Turns React Router's own `lazy` into `React.lazy()`, under one boundary in the shell. */
function useSuspense(app, router, shell) {
  for (const file of new Set(app.routes.flatMap(({ load }) => load))) {
    edit(app, file, 'export function Component', 'export default function Component');
  }

  const pages = [];
  edit(app, router, /lazy: (\(\) => import\('.+?'\))/g, (_, load) => {
    const name = `Page${pages.length}`;
    pages.push(`const ${name} = lazy(${load});\n`);
    return `Component: ${name}`;
  });
  edit(app, router, 'HydrateFallback: Shell,', '');
  edit(app, router, /^(export )?const router/m, `${pages.join('')}$&`);
  edit(app, router, /^/, "import { lazy } from 'react';\n");

  edit(app, shell, '<Outlet />', '<Suspense fallback={<p>Loading…</p>}>$&</Suspense>');
  edit(app, shell, /^/, "import { Suspense } from 'react';\n");
}

function edit(app, name, before, after) {
  const file = path.join(app.context, name);
  const text = fs.readFileSync(file, 'utf8');
  const edited = text.replace(before, after);
  if (edited === text) throw new Error(`${file} no longer holds ${before}`);
  fs.writeFileSync(file, edited);
}

/** The app as it is on disk, with the routes to visit. Build `variantCopy`, not this. */
function loadVariant(name) {
  const original = loadApp(APPS[name].source);
  return { name, original, routes: APPS[name].choose(original.routes) };
}

function variantCopy({ name, original }, label) {
  const copy = original.copy(label);
  APPS[name].prepare?.(copy);
  return copy;
}

module.exports = { VARIANT_NAMES: Object.keys(APPS), loadVariant, variantCopy };
