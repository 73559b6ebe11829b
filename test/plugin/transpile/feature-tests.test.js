const { minifyScript } = require('../../../lib/plugin/minify');
const { bundlePolyfills } = require('../../../lib/plugin/transpile/polyfills/bundle');
const { STABLE } = require('../../../lib/plugin/transpile/built-ins/catalog');
const {
  featureTest,
  ownerAndMemberOf,
} = require('../../../lib/plugin/transpile/built-ins/feature-tests');
const { createProject } = require('../../support/project');
const { useChromium } = require('../bundler/transpile/setup');

const visit = useChromium();

describe('feature tests', () => {
  const tested = STABLE.filter((name) => featureTest([name]));
  const failing = `${JSON.stringify(tested.map((name) => [name, featureTest([name]), ownerAndMemberOf(name)]))}
    .filter(([, test, path]) => { const undo = prepare(path); try { return !eval(test); } catch { return true; } finally { undo(); } })`;
  const run = async (script) =>
    (
      await visit(
        createProject({
          'index.html': '<meta charset="utf-8"><script src="a.js"></script>',
          'a.js': script,
        }),
        { old: false },
      )
    ).result;

  test('each passes once the minified polyfills have run', async () => {
    const { code } = await minifyScript(bundlePolyfills(STABLE), { ecma: 5 });
    expect(
      await run(`${code};const prepare = () => () => {}; done(${failing}.map(([name]) => name))`),
    ).toEqual([]);
  });

  test('each that names a member fails without it', async () => {
    // Some, such as Symbol.iterator, cannot be deleted, so their owner is replaced.
    const prepare = `([owner, member]) => {
      const [holder, key] = owner === 'self' ? [self, member] : [self, owner];
      const original = Object.getOwnPropertyDescriptor(holder, key);
      const { defineProperty } = Object;
      delete holder[key];
      if (owner !== 'self') holder[key] = { __proto__: null, prototype: { __proto__: null } };
      return () => original && defineProperty(holder, key, original);
    }`;
    const byMember = tested.filter((name) => featureTest([name]).includes('.every('));
    const failed = await run(`const prepare = ${prepare}; done(${failing}.map(([name]) => name))`);
    expect(byMember.filter((name) => !failed.includes(name))).toEqual([]);
  });
});
