import type { App } from '../app';
import type { CodeSite } from '../evaluator/source';
import {
  asString,
  Dict,
  Func,
  isNullish,
  optionsOf,
  Unknown,
  type Value,
} from '../evaluator/values';
import { findNamed, type RouteNode } from '../route-node';
import type { ReactTables } from './react-tables';

const OPTIONS = /^(unstable_)?patchRoutesOn(Navigation|Miss)$/;

/** Adds to a data router's table what its `patchRoutesOnNavigation` may add, for whatever URL. */
export function addPatchedRoutes(
  { evaluator }: App,
  tables: ReactTables,
  table: RouteNode,
  options: Dict['props'],
  router: CodeSite,
): void {
  const handler = [...options].find(([key]) => OPTIONS.test(key))?.[1];
  if (isNullish(handler)) return;

  const patches: { id: Value; node: RouteNode; site: CodeSite }[] = [];
  const patch = new Func(([id, records], _self, site = router) => {
    const imports = evaluator.importsSoFar;
    const children = evaluator.apart(evaluator.branches.current, () =>
      tables.readRecords(records, site),
    );
    patches.push({ id, site, node: { imports, children, isConditional: true } });
    return undefined;
  });
  const given = Object.assign(new Dict([['patch', patch]]), { rest: new Unknown() });
  evaluator.traceImports(() => evaluator.call(handler, [given]));

  // It hands `patch` to code that is not read.
  if (patches.length === 0) {
    const [func] = optionsOf(handler);
    const closure = func instanceof Func ? func.closure : undefined;
    const site = closure ? closure.scope.site(closure.node) : router;
    table.children!.push({ unreadable: { what: 'table', site } });
  }
  // A patch can add to a route that another one brings, wherever that stands in the code.
  const parentOf = (id: Value): RouteNode | undefined =>
    isNullish(id) ? table : findNamed([table, ...patches.map(({ node }) => node)], asString(id));
  const parents = patches.map(({ id }) => parentOf(id));
  patches.forEach(({ node, site }, index) => {
    const parent = parents[index];
    if (parent && !findNamed([node], parent.name)) parent.children!.push(node);
    else table.children!.push({ unreadable: { what: 'mount', site }, children: [node] });
  });
}
