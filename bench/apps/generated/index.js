// A React Router app in sections of ten pages. Pages use components of their own, of their
// section and of the whole app; components use each other and real packages, all by Zipf's law.
const fs = require('node:fs');
const path = require('node:path');
const { emptyPage } = require('../html');
const { seeded } = require('../random');
const { writer } = require('./source');

const PAGES_PER_SECTION = 10;

function generate(scratch, { size = 200, seed = 1 } = {}) {
  const { files, routes } = plan(size, seeded(seed));
  const name = `generated-${size}-${seed}`;
  const context = path.join(scratch, 'apps', name);
  writeChanged(context, { ...files, 'package.json': '{ "private": true }' });

  const edited = routes[Math.floor(size / 2)];
  const alias = (dir) => ({ '@': path.join(dir, 'src') });
  return {
    name,
    context,
    entry: './src/index.jsx',
    html: emptyPage('root'),
    routes,
    webpack: (dir) => ({ alias: alias(dir) }),
    vite: (dir) => ({ resolve: { alias: alias(dir) } }),
    edits: {
      route: edited.path,
      file: edited.load.at(-1),
      oneLine: [["label = '", "label = 'new "]],
      newImport: [
        ['import {', "import { isLeapYear } from 'date-fns/isLeapYear';\nimport {"],
        ['import {', "import { isWeekend } from 'date-fns/isWeekend';\nimport {"],
        [
          'title={label}',
          'title={label} data-rare={isLeapYear(Date.now()) && isWeekend(Date.now())}',
        ],
      ],
    },
  };
}

function plan(size, random) {
  const { component, stylesheet } = writer(random);
  const { between, severalPopular } = random;
  const files = {};

  function add(file, options) {
    files[`src/${file}.jsx`] = component(options);
    return { name: options.name, file };
  }

  /** Each may use an earlier one, or one of `available`. */
  function addComponents(folder, prefix, count, available = []) {
    const made = [];
    for (let index = 0; index < count; index++) {
      const name = `${prefix}${index}`;
      const children = severalPopular([...available, ...made], between(0, 1));
      made.push(add(`${folder}/${name}`, { name, children, libraryCalls: between(0, 1) }));
    }
    return made;
  }

  const shared = addComponents('components', 'Shared', Math.ceil(size * 0.4));
  add('Shell', { name: 'Shell', children: shared.slice(0, 2), libraryCalls: 0, outlet: true });

  const routes = [];
  const sections = [];
  for (let first = 0; first < size; first += PAGES_PER_SECTION) {
    const section = `section${first / PAGES_PER_SECTION}`;
    const local = addComponents(section, 'Local', between(2, 6), shared);
    const layouts = random.chance(0.5) ? [`./src/${section}/layout.jsx`] : [];
    if (layouts.length > 0) {
      add(`${section}/layout`, {
        name: 'Component',
        children: [local[0]],
        libraryCalls: 1,
        outlet: true,
      });
      files[`src/${section}/layout.jsx`] += "import './layout.css';\n";
      files[`src/${section}/layout.css`] = stylesheet();
    }

    const pages = [];
    for (let index = first; index < Math.min(size, first + PAGES_PER_SECTION); index++) {
      const id = `page${index}`;
      const children = [
        ...addComponents(`${section}/${id}`, 'Own', between(0, 2)),
        ...severalPopular(local, between(0, 3)),
        ...severalPopular(shared, between(1, 5)),
      ];
      const { file } = add(`${section}/${id}/page`, {
        name: 'Component',
        id,
        children,
        libraryCalls: between(0, 2),
      });
      const own = random.chance(0.25) ? `${id}/:id` : id;
      const pattern = `/${section}/${own}`;
      pages.push(`{ path: '${own}', lazy: () => import('./${file}') }`);
      routes.push({
        path: pattern,
        url: pattern.replace(':id', '7'),
        load: [...layouts, `./src/${file}.jsx`],
        rendered: `#${id}`,
      });
    }
    const lazy = layouts.length > 0 ? `lazy: () => import('./${section}/layout'), ` : '';
    sections.push(`{ path: '${section}', ${lazy}children: [\n${pages.join(',\n')}\n] }`);
  }

  files['src/site.css'] = stylesheet();
  files['src/index.jsx'] = entryFor(sections);
  return { files, routes };
}

function entryFor(sections) {
  return `import { createRoot } from 'react-dom/client';
import { createBrowserRouter } from 'react-router';
import { RouterProvider } from 'react-router/dom';
import { Shell } from './Shell';
import './site.css';

const router = createBrowserRouter([
{ path: '/', Component: Shell, HydrateFallback: Shell, children: [\n${sections.join(',\n')}\n] },
]);
createRoot(document.getElementById('root')).render(<RouterProvider router={router} />);
`;
}

/** Leaves equal files alone, so that their timestamps keep a build cache valid. */
function writeChanged(dir, files) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(dir, name);
    if (fs.existsSync(file) && fs.readFileSync(file, 'utf8') === text) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
}

module.exports = { generate };
