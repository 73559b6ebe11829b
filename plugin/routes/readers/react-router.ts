import type { App } from '../app';
import { propsOf } from '../evaluator/members';
import type { CallSite } from '../evaluator/call-sites';
import { callOf, exportOf, type Value } from '../evaluator/values';
import { importsWithin } from '../route-node';
import { addPatchedRoutes } from './react-patches';
import { PACKAGES, ReactTables } from './react-tables';
import { mountRouter, soleOption, type Reader, type Router } from './reader';

const ROUTERS =
  /^((create)?(Browser|Hash|Memory|Static)Router|(unstable_History|Connected|IonReact(Hash)?)?Router)$/;
const TABLES = /^(Routes|Switch|useRoutes|renderRoutes|Route)$/;
const MENTION = /\b(Routes?|Switch|useRoutes|renderRoutes|(?!with|use)\w*Router)\b/;

export const reactRouter: Reader = {
  packages: PACKAGES,
  read(app) {
    const sites = app.callsOf(PACKAGES, MENTION);
    if (sites.length === 0) return [];
    const tableSites = sites.filter(({ name }) => TABLES.test(name));
    const tables = new ReactTables(app, tableSites);

    const routers = sites
      .filter(({ name }) => ROUTERS.test(name))
      .flatMap((site) =>
        app.callSites.reach(site).flatMap((it) => readRouter(app, tables, site, it)),
      );
    // A `<Route>` is a stray only if no other stray holds it.
    const strays = tableSites.toSorted(
      (a, b) => Number(a.name === 'Route') - Number(b.name === 'Route'),
    );
    return [...routers, ...strays.flatMap((site) => readStrayTable(app, tables, site))];
  },
};

function readRouter(
  app: App,
  tables: ReactTables,
  site: CallSite & { name: string },
  result: Value,
): Router[] {
  const args = callOf(result)?.args ?? [];
  const element = tables.views.elementOf(result);
  const { props } = element?.props ?? propsOf(args[1]);
  const nodes = element
    ? tables.views.of(props.get('children'), 'aside').routes
    : [tables.readTable(args[0], site)];
  if (!element) addPatchedRoutes(app, tables, nodes[0]!, props, site);

  const history = callOf(soleOption(props.get('history')));
  const maker = exportOf(history?.callee);
  // `history` is imported by name, or from a file such as `history/createHashHistory`.
  const kind = /Browser|Hash|Memory|Static|Ion/.exec(
    props.has('history') ? `${maker?.from} ${maker?.name}` : site.name.replace('IonReactH', 'H'),
  )?.[0];
  if (kind === 'Memory' || kind === 'Static') return [];
  const base = props.get('basename') ?? propsOf(history?.args[0]).props.get('basename');
  return [mountRouter(site, nodes, kind === undefined ? kind : kind === 'Hash', base)];
}

/** A table that no router was seen to render has paths that could start anywhere. */
function readStrayTable(app: App, tables: ReactTables, site: CallSite): Router[] {
  if (tables.hasRead(site)) return [];
  const children = app.callSites.reach(site).flatMap((it) => tables.views.of(it, 'aside').routes);
  if (importsWithin({ children }).length === 0) return [];
  return [mountRouter(site, [{ unreadable: { what: 'mount', site }, children }], false)];
}
