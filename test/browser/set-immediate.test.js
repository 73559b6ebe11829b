const vm = require('node:vm');
const { parse } = require('acorn');
const { setImmediateCode } = require('../../lib/plugin/transpile/polyfills/universal');

const code = setImmediateCode();

function install(self) {
  vm.runInNewContext(code, { self });
  return self;
}

/** Hosts whose tasks wait in `queue` until the test runs them. */
const withTimers = (queue) => ({ setTimeout: (run) => queue.push(run) });
const withMessages = (queue) => ({
  MessageChannel: class {
    port1 = {};
    port2 = { postMessage: () => queue.push(() => this.port1.onmessage()) };
  },
});

test('it is ES5', () => expect(() => parse(code, { ecmaVersion: 5 })).not.toThrow());

describe.each([
  ['messages', withMessages],
  ['timers', withTimers],
])('by %s', (_, hostWith) => {
  test('tasks run later, in order and with their arguments, unless cleared', () => {
    const [queue, calls] = [[], []];
    const { setImmediate, clearImmediate } = install(hostWith(queue));
    const note = (...args) => calls.push(args);
    setImmediate(note, 1, 2);
    clearImmediate(setImmediate(note, 'cleared'));
    setImmediate(note);
    expect(calls).toEqual([]);
    queue.forEach((run) => run());
    expect(calls).toEqual([[1, 2], []]);
  });

  test('a task that throws does not hold up the next', () => {
    const [queue, next] = [[], jest.fn()];
    const { setImmediate } = install(hostWith(queue));
    setImmediate(() => JSON.parse('{'));
    setImmediate(next);
    expect(queue[0]).toThrow('JSON');
    queue[1]();
    expect(next).toHaveBeenCalledTimes(1);
  });
});

test("a browser's own is kept", () => {
  expect(install({ setImmediate })).toEqual({ setImmediate });
});

test('a worklet, which has no self, gets it too', () => {
  expect(vm.runInNewContext(`${code} typeof setImmediate`)).toBe('function');
});
