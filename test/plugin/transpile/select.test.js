const { scan } = require('../../../lib/plugin/transpile/lower/scan');
const { policyFor, selectPolyfills } = require('../../../lib/plugin/transpile/polyfills/select');
const { targetsOf } = require('../../../lib/plugin/transpile/targets');

describe('selection', () => {
  function select(code, options = {}, versions = { chrome: '70.0.0' }) {
    const { usage } = scan({ code, kind: 'factory', strict: true }, new Set());
    return selectPolyfills(new Set(usage), policyFor(options, targetsOf(versions)));
  }

  test.each([
    ['x.at(1)', 'es.array.at'],
    ['x?.["findLast"](f)', 'es.array.find-last'],
    ['const { hasOwn } = Object', 'es.object.has-own'],
    ['var O = Object; O.groupBy(x)', 'es.object.group-by'],
    ['window.Promise.allSettled(x)', 'es.promise.all-settled'],
    ['self.structuredClone(x)', 'web.structured-clone'],
    ['new Set(a).union(b)', 'es.set.union.v2'],
    ['map.values().map(f)', 'es.iterator.map'],
    ['map.keys().chunks(2)', 'es.iterator.chunks'],
    ['new Map(), Iterator.prototype.take', 'es.iterator.take'],
    ['new Error("", { cause })', 'es.error.cause'],
  ])('%s needs %s', (code, name) => expect(select(code)).toContain(name));

  test.each([
    ['new Set(a)', 'es.set.union.v2'],
    ['Object.keys(x).map(f)', 'es.iterator.map'],
    ['map.keys(), this.chunks = [], this.chunks.push(1)', 'es.iterator.chunks'],
    ['map.keys(); const { windows } = app', 'es.iterator.windows'],
    ['new Error("")', 'es.error.cause'],
    ['new Promise(f)', 'es.promise'],
  ])('%s does not need %s', (code, name) => expect(select(code)).not.toContain(name));

  test('users add and exclude by name or by prefix', () => {
    const options = { addPolyfills: ['es.object.has-own'], excludePolyfills: ['es.string'] };
    expect(select('x.at(1)', options)).toEqual(['es.array.at', 'es.object.has-own']);
    expect(() => select('', { addPolyfills: ['es.aray.at'] })).toThrow(
      'Did you mean "es.array.at"?',
    );
  });
});
