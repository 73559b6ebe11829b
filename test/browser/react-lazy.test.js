const { compileForBrowser } = require('../../lib/plugin/common/compile');

const answerAtOnce = eval(compileForBrowser('react-lazy', 'answerAtOnce'));

/** What React sees right after it has called the loader. */
function earlyValueOf(load) {
  let value = 'pending';
  answerAtOnce(load)().then(
    (it) => (value = it),
    () => {},
  );
  return value;
}

const importing = (run, downloads = []) => Promise.all(downloads).then(run);

test('a module that has arrived is answered at once, through any steps, and runs once', async () => {
  const run = jest.fn(() => ({ Page: 'page' }));
  const load = () =>
    importing(run)
      .catch(() => 'failed')
      .then((it) => it.Page);
  expect(earlyValueOf(load)).toBe('page');
  await new Promise(setImmediate);
  expect(run).toHaveBeenCalledTimes(1);
});

test('a download, or a step that waits, keeps it pending', () => {
  expect(earlyValueOf(() => importing(() => 1, [Promise.resolve()]))).toBe('pending');
  expect(earlyValueOf(() => importing(() => Promise.resolve(1)))).toBe('pending');
});

test('an import that the loader does not return stays asynchronous', () => {
  const other = jest.fn();
  expect(earlyValueOf(() => (importing(other), importing(() => 1)))).toBe(1);
  expect(other).not.toHaveBeenCalled();
});

test('a module that throws runs once, and rejects as ever', async () => {
  const run = jest.fn(() => {
    throw new Error('broken');
  });
  await expect(answerAtOnce(() => importing(run))()).rejects.toThrow('broken');
  expect(run).toHaveBeenCalledTimes(1);
});

test('Promise.all is put back, even if the loader throws', () => {
  const { all } = Promise;
  expect(answerAtOnce(() => JSON.parse('{'))).toThrow();
  expect(Promise.all).toBe(all);
});
