const vm = require('node:vm');
const { parse } = require('acorn');
const { unlessPassing } = require('../../lib/plugin/transpile/polyfills/embed');

test.each([
  ['true', []],
  ['0 || 1', []],
  ['undefined', ['$& HAS_FEATURES']],
  ['Missing.member', ['$& HAS_FEATURES']],
])('with the test %s, the polyfills give %j', (expression, expected) => {
  const code = unlessPassing(expression, '(function () { ran.push("$& HAS_FEATURES"); })();\n');
  const realm = { ran: [] };
  parse(code, { ecmaVersion: 5 });
  vm.runInNewContext(code, realm);
  expect(realm).toEqual({ ran: expected });
});

test('an error in the polyfills is not swallowed', () => {
  expect(() => vm.runInNewContext(unlessPassing('false', 'missing();'))).toThrow('missing');
});
