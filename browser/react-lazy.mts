/**
 * React suspends on whatever `lazy()` is given, unless `then` answers at once, and then holds the
 * fallback for 300 ms. webpack renders `import()` as `Promise.all(downloads).then(runModule)`. So
 * while React calls the loader, a `Promise.all` that waits for nothing learns to give its value
 * early, as does each promise made from it. Only the one that the loader returns is ever asked.
 */

/** `now` gives the value, or throws if that takes waiting. */
export type Early = Promise<unknown> & { now?: () => unknown };
type Step = (value: unknown) => unknown;

export function answerAtOnce(load: () => Early): () => PromiseLike<unknown> {
  return () => {
    const all = Promise.all as (list: Early[]) => Early;
    let promise: Early;
    try {
      Promise.all = ((list: Early[]) => {
        const joined = all.call(Promise, list);
        const isReady = Array.isArray(list) && list.every((it) => it && it.now);
        return isReady ? withNow(joined, () => list.map((it) => it.now!())) : joined;
      }) as typeof Promise.all;
    } catch {
      // The page has frozen its built-ins.
      return load();
    }
    try {
      promise = load();
    } finally {
      Promise.all = all as typeof Promise.all;
    }
    try {
      const value = promise.now!();
      return { then: (resolve: Step) => resolve(value) } as PromiseLike<unknown>;
    } catch {
      return promise;
    }
  };
}

function withNow(promise: Early, now: () => unknown): Early {
  const then = promise.then as (onValue?: Step, onError?: Step) => Early;
  promise.now = () => {
    const value = now() as Early | undefined;
    if (value && (value.then as unknown)) throw value;
    return value;
  };
  promise.then = ((onValue?: Step, onError?: Step) => {
    const step = once(onValue || ((value) => value));
    return withNow(then.call(promise, step, onError), () => step(promise.now!()));
  }) as Early['then'];
  return promise;
}

/** The promise calls the step too, later, and gets the same outcome. */
function once(step: Step): Step {
  let outcome: (() => unknown) | undefined;
  return (value) => {
    if (!outcome) {
      try {
        value = step(value);
        outcome = () => value;
      } catch (error) {
        outcome = () => {
          throw error;
        };
      }
    }
    return outcome();
  };
}
