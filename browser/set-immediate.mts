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
  const tasks: Record<number, (() => void) | undefined> = {};
  let queued = 0;
  let started = 0;
  const channel = host.MessageChannel && new host.MessageChannel();

  function runNext(): void {
    const task = tasks[++started];
    delete tasks[started];
    if (task) task();
  }
  if (channel) channel.port1.onmessage = runNext;

  /* eslint-disable prefer-rest-params, prefer-spread -- In ES5 they would cost a loop and helpers. */
  host.setImmediate = function (run) {
    const args = [].slice.call(arguments, 1);
    tasks[++queued] = () => {
      run.apply(undefined, args);
    };
    if (channel) channel.port2.postMessage(0);
    else host.setTimeout(runNext);
    return queued;
  };
  host.clearImmediate = (id) => {
    delete tasks[id];
  };
}
