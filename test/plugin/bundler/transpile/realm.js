const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { parse } = require('acorn');

const NEWER_THAN_ES5 = `
  Symbol Promise Map Set WeakMap WeakSet Reflect Proxy Iterator AggregateError globalThis
  Array.from Array.of Object.assign Object.entries Object.values Object.fromEntries Object.hasOwn
  Array.prototype.at Array.prototype.includes Array.prototype.find Array.prototype.flat
  Array.prototype.keys Array.prototype.values Array.prototype.entries
  String.raw String.prototype.includes String.prototype.padStart String.prototype.replaceAll`;

/** Source that deletes these built-ins, as an older browser lacks them. */
function without(names) {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => `delete self.${name};`)
    .join('');
}

/**
 * Runs an entry's files in a realm of their own, with just enough of a document to load scripts.
 * `result` is what the app passes to `done`.
 */
async function runInRealm({ dist, stats }, { entry = 'main', es5 = false } = {}) {
  const realm = vm.createContext({ setTimeout, clearTimeout, console });
  const run = (url) => {
    const outer = realm.document.currentScript;
    realm.document.currentScript = { tagName: 'SCRIPT', src: url, getAttribute: () => null };
    const file = path.join(dist, new URL(url).pathname);
    vm.runInContext(fs.readFileSync(file, 'utf8'), realm, { filename: file });
    realm.document.currentScript = outer;
  };
  const result = new Promise((resolve, reject) => {
    realm.done = (value) => resolve(JSON.parse(JSON.stringify(value)));
    realm.fail = (error) => reject(new Error(error.stack ?? error));
  });
  realm.document = {
    readyState: 'loading',
    getElementsByTagName: () => [],
    createElement: () => ({
      setAttribute() {},
      get outerHTML() {
        return this.src;
      },
    }),
    write: run,
    head: {
      appendChild: (tag) =>
        setTimeout(() => (run(tag.src), tag.onload({ type: 'load', target: tag }))),
    },
  };
  vm.runInContext(`var self = this, window = this; ${es5 ? without(NEWER_THAN_ES5) : ''}`, realm);

  const before = Object.keys(realm);
  const files = stats.compilation.entrypoints.get(entry).getFiles();
  for (const file of files.filter((name) => name.endsWith('.js'))) run(`http://app.test/${file}`);
  return {
    result: await result,
    globals: Object.keys(realm).filter((name) => !before.includes(name)),
  };
}

function scriptsOf({ dist }) {
  return fs
    .readdirSync(dist, { recursive: true })
    .filter((file) => /\.m?js$/.test(file))
    .sort();
}

function expectSyntax(built, ecmaVersion, sourceType = 'script') {
  for (const file of scriptsOf(built)) {
    expect(() => parse(built.read(file), { ecmaVersion, sourceType })).not.toThrow();
  }
}

module.exports = { expectSyntax, runInRealm, scriptsOf, without };
