const fs = require('node:fs');
const path = require('node:path');
const { baseConfig } = require('./base-config');

// Vue's compiler reads this and Vite sets it, so the order of the sides would change their bytes.
process.env.NODE_ENV = 'production';

const SCRATCH = path.join(__dirname, '../.tmp');
const DEFINITIONS = {
  demo: () => require('./demo'),
  real: () => require('./real'),
  generated: (options) => require('./generated').generate(SCRATCH, options),
};

/**
 * @typedef {object} Route
 * @property {string} path Its pattern, as the plugin's `routes` option takes it.
 * @property {string} url A path that matches.
 * @property {string[]} load The modules that it `import()`s, outermost first.
 * @property {string} rendered A selector that matches once it has rendered...
 * @property {string} [text] ...an element that holds this text.
 * @property {boolean} [isolate]
 */

/** One of `APP_NAMES`. The generated app takes `{ size, seed }`. */
function loadApp(name, options) {
  if (!Object.hasOwn(DEFINITIONS, name)) {
    throw new Error(
      `There is no app "${name}". Choose from: ${Object.keys(DEFINITIONS).join(', ')}.`,
    );
  }
  return createApp(DEFINITIONS[name](options));
}

function createApp(definition, { editable = false } = {}) {
  const { context, routes, edits } = definition;
  return {
    ...definition,

    /** The plugin's `routes` option, with every route named. */
    routesOption: Object.fromEntries(
      routes.map(({ path, load, isolate }) => [path, { load, isolate }]),
    ),

    /** A production config without the plugin. See `baseConfig` for the options. */
    config: (options) => baseConfig(definition, options),

    /** The same app in a fresh folder, outside node_modules, where it can be edited. */
    copy(label) {
      const target = path.join(SCRATCH, 'copies', `${definition.name}-${label}`);
      fs.rmSync(target, { recursive: true, force: true });
      fs.cpSync(context, target, { recursive: true });
      return createApp({ ...definition, context: target }, { editable: true });
    },

    /** Makes the edit `oneLine` or `newImport`, and returns a function that undoes it. */
    edit(kind) {
      if (!editable) throw new Error('Edit a copy of the app: app.copy(label).edit(kind).');
      const file = path.join(context, edits.file);
      const original = fs.readFileSync(file, 'utf8');
      const edited = edits[kind].reduce((text, [before, after]) => {
        if (!text.includes(before)) throw new Error(`${file} no longer holds ${before}`);
        return text.replace(before, after);
      }, original);
      fs.writeFileSync(file, edited);
      return () => fs.writeFileSync(file, original);
    },
  };
}

module.exports = { APP_NAMES: Object.keys(DEFINITIONS), SCRATCH, loadApp };
