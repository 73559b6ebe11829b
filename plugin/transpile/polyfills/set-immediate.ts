/* eslint-disable no-var, prefer-rest-params, prefer-spread -- Its text is sent to ES5 browsers. */

interface Host {
  setImmediate?: (run: (...args: unknown[]) => void) => number;
  clearImmediate?: (id: number) => void;
  setTimeout: (run: () => void) => unknown;
  MessageChannel?: new () => {
    port1: { onmessage: () => void };
    port2: { postMessage: (value: number) => void };
  };
}

/** core-js's version brings kilobytes of its internals along. A message has no timer's delay. */
export function installSetImmediate(host: Host): void {
  if (host.setImmediate) return;
  var tasks: Record<number, (() => void) | undefined> = {};
  var queued = 0;
  var started = 0;
  var channel = host.MessageChannel && new host.MessageChannel();

  function runNext(): void {
    var task = tasks[++started];
    delete tasks[started];
    if (task) task();
  }
  if (channel) channel.port1.onmessage = runNext;

  host.setImmediate = function (run) {
    var args = [].slice.call(arguments, 1);
    tasks[++queued] = function () {
      run.apply(undefined, args);
    };
    if (channel) channel.port2.postMessage(0);
    else host.setTimeout(runNext);
    return queued;
  };
  host.clearImmediate = function (id) {
    delete tasks[id];
  };
}
