const vm = require('node:vm');
const { parse } = require('acorn');
const { compileForBrowser } = require('../../lib/plugin/common/compile');

const code = compileForBrowser('feature-test', 'hasMembers');
const has = (row, before = '') =>
  vm.runInNewContext(`var self = this; ${before}; ${code}(${JSON.stringify(row)})`);

test('it is ES5', () => expect(() => parse(code, { ecmaVersion: 5 })).not.toThrow());

test('a member may be static, on the prototype, or a getter that cannot be called there', () => {
  expect([has('Array from at'), has('Map size'), has('self Map')]).toEqual([true, true, true]);
});

test('one missing member fails the row', () => {
  expect(has('Array from at', 'delete Array.prototype.at')).toBe(false);
});

test('a missing global throws', () => {
  expect(() => has('Map size', 'delete self.Map')).toThrow("'in' operator");
});
