const fc = require('fast-check');
const { planChunks } = require('../../../lib/plugin/split/plan');
const { COSTS_BY_PROTOCOL } = require('../../../lib/plugin/split/plan/cost');
const { planSharedStyles } = require('../../../lib/plugin/split/plan/styles');

const { h2, 'http/1.1': http1 } = COSTS_BY_PROTOCOL;
const RUNS = { seed: 1, numRuns: 60 };

/** Load 0 is the entry. Each page is one more load, and one route. */
function graphOf(pages, shared) {
  const own = (load) => ({ id: `page${load}`, bytes: 900, loads: [load], startsLoad: true });
  const loads = [0, ...pages.map((_, index) => index + 1)];
  return {
    loads: loads.map((load) => ({ initial: load === 0, realm: '' })),
    visits: pages.map(({ layout, ...page }, index) => ({
      loads: [...new Set([0, layout ?? 0, index + 1])].sort((a, b) => a - b),
      weight: 1,
      audience: 'public',
      otherRequests: 1,
      ...page,
    })),
    modules: [...loads.map(own), ...shared]
      .map((module) => ({ imports: [], startsLoad: false, ...module }))
      .sort((a, b) => (a.id < b.id ? -1 : 1)),
  };
}

const plain = (count) => Array.from({ length: count }, () => ({}));

function filesOf(graph, costs = h2) {
  const { files } = planChunks(graph, costs);
  return files.map((file) => ({ ...file, ids: file.modules.map((m) => graph.modules[m].id) }));
}

const contentsOf = (graph, costs) => filesOf(graph, costs).map(({ ids }) => ids.join(' '));
const fetchedBy = (files, visit) =>
  files.filter((file) => file.loads.some((load) => visit.loads.includes(load)));

describe('choices', () => {
  test('large shared code gets a file, and a trifle is copied', () => {
    const graph = graphOf(plain(3), [
      { id: 'table', bytes: 9000, loads: [1, 2] },
      { id: 'trifle', bytes: 30, loads: [2, 3] },
    ]);
    expect(contentsOf(graph)).toEqual(['page0', 'page1', 'page2 trifle', 'page3 trifle', 'table']);
  });

  test('small code of nearly the same routes is merged, and the plan says why', () => {
    const graph = graphOf(plain(8), [
      { id: 'a', bytes: 500, loads: [1, 2, 3, 4, 5, 6, 7, 8] },
      { id: 'b', bytes: 250, loads: [1, 2, 3, 4, 5, 6, 7] },
    ]);
    expect(contentsOf(graph)).toContain('a b');
    expect(planChunks(graph, h2).decisions).toEqual([
      { action: 'merged', modules: [1], reason: expect.stringContaining('1 other route') },
    ]);
  });

  test('a busy route is spared bytes that a quiet one would take', () => {
    const graph = graphOf(
      [...plain(7), { weight: 100 }],
      [
        { id: 'a', bytes: 2000, loads: [1, 2, 3, 4, 5, 6, 7, 8] },
        { id: 'b', bytes: 2000, loads: [1, 2, 3, 4, 5, 6, 7] },
      ],
    );
    const fetchedByLast = () => fetchedBy(filesOf(graph), graph.visits[7]).flatMap((f) => f.ids);
    expect(fetchedByLast()).not.toContain('b');
    graph.visits[7].weight = 0.1;
    expect(fetchedByLast()).toContain('b');
  });

  test('a page that needs a trifle of a large file holds a copy, and the others share it', () => {
    const graph = graphOf(plain(6), [
      { id: 'format', bytes: 300, loads: [1, 2, 3, 4, 5, 6] },
      { id: 'table', bytes: 9000, loads: [1, 2, 3, 4, 5] },
    ]);
    expect(contentsOf(graph).filter((ids) => ids.includes('format'))).toEqual([
      'format page6',
      'format table',
    ]);
    expect(planChunks(graph, h2).decisions).toContainEqual({
      action: 'copied',
      modules: [0],
      reason: expect.stringMatching(
        /into 1 page, where a file would cost more\. .* 5 other imports/,
      ),
    });
  });

  test('many trifles that most pages need become one file, though none is worth a request', () => {
    const pages = Array.from({ length: 20 }, (_, index) => index + 1);
    const trifles = pages.map((skipped) => ({
      id: `trifle${skipped}`,
      bytes: 300,
      loads: pages.filter((load) => load !== skipped),
    }));
    const shared = filesOf(graphOf(plain(20), trifles), http1).filter((f) => f.kind === 'shared');
    expect(shared.map(({ ids, loads }) => [ids.length, loads])).toEqual([[20, pages]]);
  });

  test('a route at its limit copies the smallest library, and the plan says why', () => {
    const others = Array.from({ length: 8 }, (_, index) => index + 2);
    const libraries = others.map((other) => ({
      id: `library${other}`,
      package: `library${other}`,
      bytes: 10_000 * other,
      loads: [1, other],
    }));
    const graph = graphOf(plain(9), libraries);
    graph.visits[0].otherRequests = 2;
    expect(contentsOf(graph)).toContain('library2 page1');
    expect(planChunks(graph, h2).decisions).toEqual([
      {
        action: 'copied',
        modules: [0],
        reason: expect.stringContaining('for 1, exceed the limit'),
      },
    ]);
  });

  test('entries, which copy no vendor code, meet the limit by merging it', () => {
    const entries = Array.from({ length: 20 }, (_, index) => index + 1);
    const libraries = entries.map((other) => ({
      id: `library${other}`,
      package: `library${other}`,
      bytes: 20_000,
      loads: [0, other],
    }));
    const graph = graphOf(plain(20), libraries);
    graph.loads.forEach((load) => (load.initial = true));
    graph.visits = graph.loads.map((_, load) => ({ ...graph.visits[0], loads: [load] }));
    const files = fetchedBy(filesOf(graph), graph.visits[0]);
    expect(files.flatMap((file) => file.ids)).toHaveLength(21);
    expect(files).toHaveLength(h2.maxRequests - 1);
  });

  test("what a layout and its pages need goes in the layout's file", () => {
    const graph = graphOf(
      [{}, { layout: 1 }, { layout: 1 }],
      [{ id: 'widgets', bytes: 800, loads: [1, 2] }],
    );
    expect(contentsOf(graph)).toContain('page1 widgets');
  });

  test("an entry does not start with a layout's file to get code that both need", () => {
    const graph = graphOf(plain(2), [{ id: 'trifle', bytes: 30, loads: [0, 2] }]);
    graph.loads[1].initial = true;
    graph.visits[0].loads = [0, 2];
    graph.visits[1].loads = [1, 2];
    expect(filesOf(graph).find(({ ids }) => ids.includes('page2')).loads).toEqual([2]);
  });

  test("an entry's vendor code stays apart, however small", () => {
    const graph = graphOf(plain(1), [{ id: 'lib', package: 'lib', bytes: 20, loads: [0] }]);
    expect(contentsOf(graph)).toContain('lib');
  });

  test('packages that import each other stay together, and apart from a newcomer', () => {
    const graph = graphOf(plain(2), [
      { id: 'a-chart', package: 'chart', bytes: 90_000, loads: [1, 2], imports: [1] },
      { id: 'b-color', package: 'color', bytes: 400, loads: [1, 2] },
      { id: 'c-newcomer', package: 'newcomer', bytes: 400, loads: [1, 2] },
    ]);
    expect(contentsOf(graph)).toContain('a-chart b-color');
  });

  test('a very large file is cut between packages', () => {
    const module = (id, name, bytes) => ({ id, package: name, bytes, loads: [0] });
    const graph = graphOf(plain(1), [
      module('a1', 'a', 700_000),
      module('a2', 'a', 200_000),
      module('b', 'b', 150_000),
      module('c', 'c', 5000),
      module('d', 'd', 5000),
    ]);
    expect(contentsOf(graph)).toEqual(expect.arrayContaining(['a1 a2', 'b', 'c d']));
  });
});

describe('on random graphs', () => {
  const graphs = fc.integer({ min: 2, max: 14 }).chain((count) => {
    const load = fc.integer({ min: 1, max: count });
    const page = fc.record({
      audience: fc.constantFrom('public', 'public', 'isolated', 'unknown'),
      weight: fc.constantFrom(0.5, 1, 1, 10),
      layout: fc.option(load, { freq: 2, nil: undefined }),
    });
    const module = fc.record({
      bytes: fc.integer({ min: 10, max: 170 }).map((n) => Math.round(2 ** (n / 10))),
      package: fc.option(fc.constantFrom(...'abcdefgh'), { freq: 2, nil: undefined }),
      loads: fc.oneof(
        { arbitrary: fc.constant([0]), weight: 1 },
        { arbitrary: fc.uniqueArray(load, { minLength: 1 }), weight: 9 },
      ),
    });
    return fc
      .tuple(
        fc.array(page, { minLength: count, maxLength: count }),
        fc.array(module, { maxLength: 80, size: 'max' }),
      )
      .map(([pages, modules]) => ({
        pages,
        shared: modules.map((m, i) => ({
          ...m,
          id: `m${i}`,
          loads: m.loads.toSorted((a, b) => a - b),
        })),
      }));
  });

  const holds = (name, check) =>
    test.each([
      ['h2', h2],
      ['http/1.1', http1],
    ])(`${name} (%s)`, (_, costs) => {
      const property = ({ pages, shared }) => check(graphOf(pages, shared), costs, pages, shared);
      fc.assert(fc.property(graphs, property), RUNS);
    });

  holds('every load gets all its modules', (graph, costs) => {
    const files = filesOf(graph, costs);
    const missing = graph.modules.filter(({ id, loads }) =>
      loads.some((load) => !files.some((f) => f.loads.includes(load) && f.ids.includes(id))),
    );
    expect(missing).toEqual([]);
  });

  holds("no visit gets another's page", (graph, costs) => {
    const files = filesOf(graph, costs);
    for (const visit of graph.visits) {
      const ids = fetchedBy(files, visit).flatMap((file) => file.ids);
      const pages = ids.filter((id) => id.startsWith('page'));
      expect(pages.sort()).toEqual(visit.loads.map((load) => `page${load}`).sort());
    }
  });

  holds('isolated code reaches no visit that does not need it', (graph, costs) => {
    const files = filesOf(graph, costs);
    const needs = (visit, module) => module.loads.some((load) => visit.loads.includes(load));
    const audiencesOf = (module) =>
      graph.visits.filter((visit) => needs(visit, module)).map((visit) => visit.audience);

    for (const visit of graph.visits.filter(({ audience }) => audience !== 'isolated')) {
      const extras = fetchedBy(files, visit)
        .flatMap((file) => file.modules.map((module) => graph.modules[module]))
        .filter((module) => !needs(visit, module));
      const leaks = extras.filter(
        (module) =>
          audiencesOf(module).includes('isolated') && !audiencesOf(module).includes('public'),
      );
      expect(leaks).toEqual([]);
    }
  });

  holds('no public visit needs more requests than allowed', (graph, costs) => {
    for (const visit of graph.visits) visit.audience = 'public';
    const files = filesOf(graph, costs);
    for (const visit of graph.visits) {
      // The entry's vendor code, a file for each load, and one to share.
      const fewestPossible = 1 + visit.loads.length + 1;
      const limit = Math.max(costs.maxRequests - visit.otherRequests, fewestPossible);
      expect(fetchedBy(files, visit).length).toBeLessThanOrEqual(limit);
    }
  });

  holds('the size of a page does not affect the plan', (graph, costs) => {
    const placement = () => filesOf(graph, costs).map(({ ids, loads }) => ({ ids, loads }));
    const before = placement();
    for (const module of graph.modules) if (module.startsLoad) module.bytes = 500_000;
    expect(placement()).toEqual(before);
  });

  holds("what lazy pages need does not affect the entry's files", (graph, costs, pages, shared) => {
    const ofEntry = (files) => files.filter(({ loads }) => loads.includes(0)).map(({ ids }) => ids);
    const entryOnly = shared.filter(({ loads }) => loads.includes(0));
    expect(ofEntry(filesOf(graph, costs))).toEqual(
      ofEntry(filesOf(graphOf(pages, entryOnly), costs)),
    );
  });

  holds('a new route with its own library changes no other file', (graph, costs, pages, shared) => {
    const library = { id: 'a-library', package: 'new', bytes: 30_000, loads: [pages.length + 1] };
    const after = contentsOf(graphOf([...pages, {}], [...shared, library]), costs);
    expect(after).toEqual(expect.arrayContaining(contentsOf(graph, costs)));
  });
});

test("shared styles keep each load's cascade, whichever load came first", () => {
  const sheets = fc.uniqueArray(fc.constantFrom(...'aBcD'), { maxLength: 4 });
  const bytesOf = (style) => (style === style.toUpperCase() ? 50_000 : 100);
  let everShared = false;
  fc.assert(
    fc.property(fc.array(sheets, { minLength: 2, maxLength: 8 }), (stylesByLoad) => {
      const shared = planSharedStyles(stylesByLoad, bytesOf, 20_000);
      everShared ||= shared.length > 0;
      stylesByLoad.forEach((styles, load) => {
        const first = shared.flatMap((file) => (file.loads.includes(load) ? file.styles : []));
        expect(styles.slice(0, first.length)).toEqual(first);
      });
    }),
    RUNS,
  );
  expect(everShared).toBe(true);
});
