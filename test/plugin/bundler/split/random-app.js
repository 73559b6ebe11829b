const { createHash } = require('node:crypto');
const fc = require('fast-check');

/** Text that does not compress, so that a module weighs what it seems to. */
function ballast(seed, bytes) {
  const lines = Array.from({ length: Math.ceil(bytes / 44) }, (_, line) =>
    createHash('sha256')
      .update(`${seed} ${line}`)
      .digest('hex')
      .slice(0, 30)
      .replace(/.../g, '$&-'),
  );
  return JSON.stringify(lines.join(''));
}

/** Modules import only those before them, except that `cycle` adds one edge back. */
const apps = fc.record({
  modules: fc.array(
    fc.record({
      kind: fc.constantFrom('app', 'app', 'vendor', 'commonjs', 'style'),
      bytes: fc.constantFrom(0, 100, 1500, 30_000),
      imports: fc.array(fc.nat(), { maxLength: 2 }),
      cycle: fc.boolean(),
    }),
    { minLength: 20, maxLength: 30 },
  ),
  pages: fc.array(
    fc.record({
      imports: fc.array(fc.nat(), { minLength: 1, maxLength: 5 }),
      dialog: fc.array(fc.nat(), { maxLength: 3 }),
      inLayout: fc.boolean(),
      isolate: fc.constantFrom(false, false, true),
    }),
    { minLength: 4, maxLength: 6 },
  ),
  layout: fc.array(fc.nat(), { maxLength: 3 }),
  entry: fc.array(fc.nat(), { maxLength: 2 }),
});

/** Each script logs when it runs. `show(n)` loads page n, and `dialog(n)` its lazy dialog. */
function writeApp({ modules, pages, layout, entry }) {
  const files = {};
  const isVendor = (index) => ['vendor', 'commonjs'].includes(modules[index].kind);
  const fileOf = (index) =>
    isVendor(index)
      ? `node_modules/lib${index % 5}/m${index}.js`
      : `src/m${index}.${modules[index].kind === 'style' ? 'css' : 'js'}`;
  const requestFor = (index) => fileOf(index).replace('node_modules/', '').replace('src/', './');
  const importsOf = (indexes) =>
    indexes.map((index) => `import '${requestFor(index % modules.length)}';\n`).join('');
  const body = (name, bytes = 0) =>
    `(self.log ||= []).push('ran:${name};');\nself.ballast = ${ballast(name, bytes)};\n`;

  modules.forEach(({ kind, bytes, imports, cycle }, index) => {
    const earlier = index === 0 ? [] : imports.map((other) => other % index);
    const later = cycle && index + 1 < modules.length ? [index + 1] : [];
    const targets = [...earlier, ...later].filter((other) => kind === 'app' || isVendor(other));
    const requires = targets.map((other) => `require('${requestFor(other)}');\n`).join('');
    files[fileOf(index)] =
      kind === 'style'
        ? `.m${index} { content: ${ballast(index, bytes)} }`
        : (kind === 'commonjs' ? requires : `${importsOf(targets)}export {};\n`) +
          body(`m${index}`, bytes);
  });

  const routes = {};
  const loaders = pages.map(({ imports, dialog, inLayout, isolate }, n) => {
    files[`src/page${n}.js`] =
      `${importsOf(imports)}${body(`page${n}`)}export const dialog = () => import('./dialog${n}.js');`;
    files[`src/dialog${n}.js`] = importsOf(dialog) + body(`dialog${n}`);
    const load = [...(inLayout ? ['./src/layout.js'] : []), `./src/page${n}.js`];
    routes[`/${n}`] = { load, isolate };
    return `() => ${inLayout ? 'layout().then(() => ' : '('}import('./page${n}.js'))`;
  });
  files['src/layout.js'] = importsOf(layout) + body('layout');
  files['src/index.js'] = `${importsOf(entry)}${body('index')}
    const layout = () => import('./layout.js');
    const pages = [${loaders.join(', ')}];
    self.show = (n) => pages[n]().then(() => {});
    self.dialog = (n) => pages[n]().then((page) => page.dialog()).then(() => {});
    self.layout = layout;`;
  return { files, routes };
}

module.exports = { apps, writeApp, ballast };
