import { nameWithin, type App } from '../app';
import type { CodeSite } from '../evaluator/source';
import { isTruthy, type Value } from '../evaluator/values';
import type { RouteNode } from '../route-node';
import { nodeOfLoads } from './lazy';
import { readOutermost } from './outermost';
import { fromPreactSyntax } from './path-syntax';
import { ReactViews, showing } from './react-views';
import { readRecords, withPaths, type Reader } from './reader';

const PACKAGES = ['preact-iso'];

export const preactIso: Reader = {
  packages: PACKAGES,
  read(app) {
    const sites = app.callsOf(PACKAGES, /\bRouter\b/).filter(({ name }) => name === 'Router');
    if (sites.length === 0) return [];
    const views: ReactViews = new ReactViews(app, {
      leadsToRoutes: app.leadingTo(sites.map(({ module }) => module)),
      viewOf(value) {
        const element = views.elementOf(value);
        if (!element || nameWithin(PACKAGES, element.type) !== 'Router') return undefined;
        const { site } = value;
        const children = readTable(app, views, element.props.props.get('children'), site);
        return showing([{ site, startsTable: true, order: 'declared', children }]);
      },
    });
    return readOutermost(app, sites, (value) => ({
      nodes: views.of(value, 'aside').routes,
      mount: { hash: false },
    }));
  },
};

/** Any element is a route: `<Route path component>` only renders its `component`. */
function readTable(app: App, views: ReactViews, children: Value, site?: CodeSite): RouteNode[] {
  return readRecords(children, site, (child) => {
    const element = views.elementOf(child);
    if (!element) return undefined;
    const view = views.of(child, 'table');
    const node = { ...nodeOfLoads([view]), children: view.routes };
    const read = (path: Value, isFallback: boolean): RouteNode =>
      withPaths(node, path, child.site, (text) =>
        fromPreactSyntax(text.replace(/^\/?/, '/')).map((it) => ({ ...it, isFallback })),
      );

    const path = app.evaluator.get(element.props, 'path');
    const isDefault = isTruthy(element.props.props.get('default')) !== false;
    return [
      ...(path === undefined && isDefault ? [] : [read(path ?? '/', false)]),
      ...(isDefault ? [read('/:rest*', true)] : []),
    ];
  });
}
