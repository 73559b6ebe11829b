import { nameWithin, type App } from '../app';
import { propsOf } from '../evaluator/members';
import type { CodeSite } from '../evaluator/source';
import { callOf, Dict, lastKeyOf, List, Unknown, type Value } from '../evaluator/values';
import type { RouteNode } from '../route-node';
import { nodeOfLoads, runDataLoader, runLoader, type Loaded } from './lazy';
import { fromTanStackSyntax } from './path-syntax';
import { ReactViews } from './react-views';
import { mountRouter, readRecords, withPaths, type Reader } from './reader';

const PACKAGES = ['react', 'solid', 'vue'].map((name) => `@tanstack/${name}-router`);

export const tanStackRouter: Reader = {
  packages: PACKAGES,
  read(app) {
    const views = new ReactViews(app);
    const sites = app
      .callsOf(PACKAGES, /\b(create)?Router\b/)
      .filter(({ name }) => name === 'createRouter' || name === 'Router');

    return sites.flatMap((site) =>
      app.callSites.reach(site).flatMap((router) => {
        const get = (key: string): Value => app.evaluator.get(callOf(router)?.args[0], key);
        const history = get('history') ? nameWithin(PACKAGES, callOf(get('history'))?.callee) : '';
        if (history === 'createMemoryHistory') return [];
        const hash = history === undefined ? undefined : history === 'createHashHistory';
        return mountRouter(
          site,
          readRoutes(app, views, get('routeTree'), site),
          hash,
          get('basepath'),
        );
      }),
    );
  },
};

/** A route is a chain of calls: `createRoute({ path }).lazy(…).addChildren([…])`. */
function readRoutes(app: App, views: ReactViews, routes: Value, site?: CodeSite): RouteNode[] {
  return readRecords(routes, site, (route) => {
    if (route instanceof Dict) {
      return readRoutes(app, views, new List([...route.props.values()]), site);
    }
    const options = new Map<string, Value>();
    const loads: Loaded[] = [];
    let children: Value;
    let link: Unknown | undefined = route;
    let creator: string | undefined;
    while (link && creator === undefined) {
      const call = callOf(link);
      if (!call) return undefined;
      const { callee, args } = call;
      const method = lastKeyOf(callee) ?? '';
      if (method === 'lazy') loads.push(runLoader(app, args[0]));
      else if (/^(addChildren|_addFileChildren)$/.test(method)) children ??= args[0];
      else {
        for (const [key, value] of propsOf(args[0]).props) {
          if (!options.has(key)) options.set(key, value);
        }
      }
      const maker = callOf(callee)?.callee ?? callee;
      creator = nameWithin(PACKAGES, maker)?.match(/^(create\w*|Root)?Route\w*$/)?.[0];
      link = callee.origin?.kind === 'member' ? callee.origin.of : undefined;
    }
    if (creator === undefined) return undefined;

    loads.push(
      ...['beforeLoad', 'loader'].map((key) => runDataLoader(app, options.get(key))),
      // The router waits for the pending component too, whether or not it comes to show.
      ...['component', 'pendingComponent'].map((key) =>
        views.ofComponent(options.get(key), new Dict(), 'table'),
      ),
    );
    const node = { ...nodeOfLoads(loads), children: readRoutes(app, views, children, route.site) };
    // Every path is relative to the parent's, whether or not it starts with a slash.
    return [
      withPaths(node, options.get('path'), route.site, (path) =>
        fromTanStackSyntax(path.replace(/^\/+/, '')),
      ),
    ];
  });
}
