import { nameWithin, type App } from '../app';
import type { CodeSite } from '../evaluator/source';
import {
  asString,
  Dict,
  exportOf,
  isTruthy,
  settle,
  Unknown,
  type Value,
} from '../evaluator/values';
import type { RouteNode, TablePath } from '../route-node';
import { nodeOfLoads } from './lazy';
import { readOutermost, type Tree } from './outermost';
import { fromWouterSyntax, withAllBelow } from './path-syntax';
import {
  NOTHING,
  ReactViews,
  showing,
  shownTogether,
  type Element,
  type View,
} from './react-views';
import { readRecords, withPaths, type Reader } from './reader';

const PACKAGES = ['wouter', 'wouter-preact'];
const OUTER_FIRST = ['Router', 'Switch', 'Route'];

export const wouter: Reader = {
  packages: PACKAGES,
  read(app) {
    const found = app.callsOf(PACKAGES, /\b(Router?|Switch)\b/);
    const sites = OUTER_FIRST.flatMap((name) => found.filter((site) => site.name === name));
    if (sites.length === 0) return [];
    const tables = new WouterTables(app, sites);
    return readOutermost(app, sites, (value, { name }) =>
      name === 'Router'
        ? tables.readRouter(value)
        : { nodes: tables.views.of(value, 'aside').routes, mount: { hash: false } },
    );
  },
};

class WouterTables {
  readonly views: ReactViews;

  constructor(
    private readonly app: App,
    sites: CodeSite[],
  ) {
    this.views = new ReactViews(app, {
      leadsToRoutes: app.leadingTo(sites.map(({ module }) => module)),
      viewOf: (value) => this.#viewOf(value),
    });
  }

  readRouter(value: Value): Tree {
    const { props } = this.views.elementOf(value)?.props ?? new Dict();
    const nodes = this.views.of(props.get('children'), 'aside').routes;
    const hook = props.has('hook') ? hookNameOf(props.get('hook')) : 'useBrowserLocation';
    if (hook === 'memoryLocation') return { nodes };
    const isKnown = /^use(Browser|Hash)Location$/.test(hook ?? '') && !props.has('parser');
    const hash = isKnown ? hook === 'useHashLocation' : undefined;
    return { nodes, mount: { hash, base: props.get('base') } };
  }

  #viewOf(value: Unknown): View | undefined {
    const element = this.views.elementOf(value);
    if (!element) return undefined;
    const { props } = element.props;
    const { site } = value;
    switch (nameWithin(PACKAGES, element.type)) {
      case 'Router': {
        // With a hook of its own it starts afresh, and is read as a root.
        if (props.has('hook')) return NOTHING;
        const { routes } = this.views.of(props.get('children'), 'aside');
        if (!props.has('base')) return showing([{ site, children: routes }]);
        const node = { site, isGroup: true, children: [nestedTable(routes)] };
        return showing([withPaths(node, props.get('base'), site, asNest)]);
      }
      case 'Switch':
        return showing([
          { site, order: 'declared', children: this.#readSwitch(props.get('children'), site) },
        ]);
      case 'Route':
        return showing([this.#readRoute(element, this.views.ofRouteProps(element.props))]);
      case 'Redirect': {
        const to = asString(props.get('to') ?? props.get('href'));
        return {
          ...NOTHING,
          redirect: { to: to?.startsWith('/') ? to.replace(/[?#].*/, '') : undefined },
        };
      }
      default:
        return undefined;
    }
  }

  /** A switch goes by the `path` of any element, not only of a `<Route>`. */
  #readSwitch(children: Value, site?: CodeSite): RouteNode[] {
    return readRecords(children, site, (child) => {
      const element = this.views.elementOf(child);
      if (!element) return undefined;
      if (/Fragment$/.test(exportOf(element.type)?.name ?? '')) {
        return this.#readSwitch(element.props.props.get('children'), child.site);
      }
      const view = this.views.of(child, 'table');
      return view.routes.length > 0 ? view.routes : [this.#readRoute(element, view)];
    });
  }

  #readRoute({ props, source: { site } }: Element, view: View): RouteNode {
    const isNest = isTruthy(props.props.get('nest')) !== false;
    const node: RouteNode = {
      ...nodeOfLoads([view]),
      site,
      children: isNest ? [nestedTable(view.routes)] : shownTogether(view.routes),
      confines: !isNest,
      redirect: view.redirect && { ...view.redirect, isRendered: true, isWithinTable: true },
    };
    const path = this.app.evaluator.get(props, 'path') || '*';
    return withPaths(node, path, site, isNest ? asNest : asRoute);
  }
}

/** `memoryLocation().hook` goes by the name of that function. */
function hookNameOf(value: Value): string | undefined {
  const hook = settle(value);
  const owner = hook instanceof Unknown && hook.origin?.kind === 'member' && hook.origin.of.origin;
  return nameWithin(PACKAGES, owner && owner.kind === 'call' ? owner.callee : hook);
}

function nestedTable(children: RouteNode[]): RouteNode {
  return { startsTable: true, order: 'specific', children };
}

function asRoute(path: string): TablePath[] {
  return fromWouterSyntax(path.replace(/^\/?/, '/'));
}

function asNest(path: string): TablePath[] {
  return withAllBelow(asRoute(path));
}
