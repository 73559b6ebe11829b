import type { Node } from 'acorn';
import { nameWithin, type App } from '../app';
import { propsOf, readMember } from '../evaluator/members';
import type { CodeSite } from '../evaluator/source';
import { asString, callOf, Dict, exportOf, Func, isTruthy } from '../evaluator/values';
import { settle, Unknown, type Value } from '../evaluator/values';
import type { RouteNode } from '../route-node';
import { nodeOfLoads, runDataLoader, runLoader } from './lazy';
import { fromPatternSyntax, fromReactSyntax, withAllBelow } from './path-syntax';
import {
  NOTHING,
  ReactViews,
  showing,
  shownTogether,
  together,
  within,
  type View,
} from './react-views';
import { readRecords, soleOption, withPaths } from './reader';
import { REACT_SCORING } from './scoring';

export const PACKAGES = [
  'react-router',
  'react-router-dom',
  'react-router-config',
  'connected-react-router',
  '@ionic/react-router',
];

// Version 5 builds nested paths as `${match.path}/more`. This mark stands for the first part.
const PARENT = '\0';
const MATCH = Object.assign(new Dict(['path', 'url'].map((key) => [key, PARENT])), {
  rest: new Unknown(),
});

/** React Router's tables. In version 5 a `<Route>` renders; from version 6 on it is only data. */
export class ReactTables {
  readonly views: ReactViews;
  readonly #read = new Set<Node | undefined>();

  constructor(
    private readonly app: App,
    sites: CodeSite[],
  ) {
    app.evaluator.libraryResults.set('useRouteMatch', MATCH);
    this.views = new ReactViews(app, {
      leadsToRoutes: app.leadingTo(sites.map(({ module }) => module)),
      viewOf: (value) => this.#viewOf(value),
    });
  }

  hasRead({ node }: CodeSite): boolean {
    return this.#read.has(node);
  }

  readTable(table: Value, site?: CodeSite): RouteNode {
    return { order: REACT_SCORING, children: this.readRecords(table, site) };
  }

  readRecords(table: Value, site?: CodeSite): RouteNode[] {
    return readRecords(table, site, (record) => {
      if (record instanceof Dict) return [this.#readRecord(record, record.site)];
      const { name, content, props } = this.#describe(record);
      this.#read.add(record.site?.node);
      if (name === 'Route') return [this.#readRecord(props, record.site)];
      const isList = /^(createRoutesFrom(Elements|Children)|Fragment)$/.test(name ?? '');
      return isList ? this.readRecords(content, record.site) : undefined;
    });
  }

  /** Which of the router's elements or calls the value is, and its children or its argument. */
  #describe(value: Unknown): { name?: string; content: Value; props: Dict } {
    const element = this.views.elementOf(value);
    const subject = element ? element.type : callOf(value)?.callee;
    const isFragment =
      subject instanceof Unknown && /Fragment$/.test(exportOf(subject)?.name ?? '');
    return {
      name: isFragment ? 'Fragment' : nameWithin(PACKAGES, subject),
      content: element ? element.props.props.get('children') : callOf(value)?.args[0],
      props: element?.props ?? new Dict(),
    };
  }

  #viewOf(value: Unknown): View | undefined {
    const { name, content, props } = this.#describe(value);
    const { site } = value;
    this.#read.add(site?.node);
    switch (name) {
      case 'Routes':
      case 'useRoutes':
        return showing([{ ...this.readTable(content, site), startsTable: true }]);
      case 'Switch':
      case 'renderRoutes':
        return showing([{ order: 'declared', children: this.#readSwitch(content, site) }]);
      case 'Route':
        return showing([this.#readOldRoute(props, site)]);
      case 'Navigate':
      case 'Redirect':
        return { ...NOTHING, redirect: { to: this.#targetOf(props) } };
      default:
        // A router within a page has URLs of its own, or none.
        return name?.endsWith('Router') ? NOTHING : undefined;
    }
  }

  #readRecord(record: Dict, site?: CodeSite): RouteNode {
    const { props } = record;
    const view = together([this.#viewOfPage(record), ...this.#viewsOfLazy(props.get('lazy'))]);
    const { redirect } = this.views.of(props.get('element'), 'table');
    const node: RouteNode = {
      ...nodeOfLoads([view, runDataLoader(this.app, props.get('loader'))]),
      name: asString(props.get('id')),
      children: [...this.readRecords(props.get('children'), site), ...shownTogether(view.routes)],
      isIndex: isTruthy(props.get('index')),
      redirect: redirect && { ...redirect, isRendered: true },
    };
    const path =
      record.rest && !props.has('index')
        ? this.app.evaluator.get(record, 'path')
        : props.get('path');
    const isIndex = isTruthy(path) === false && isTruthy(props.get('index'));
    return withPaths(node, isIndex ? '' : path, site, fromReactSyntax);
  }

  #viewOfPage(record: Value): View {
    const get = (key: string): Value => readMember(this.app.evaluator, record, key);
    return together([
      this.views.of(get('element'), 'table'),
      this.views.ofComponent(get('Component'), new Dict(), 'table'),
    ]);
  }

  /** A function that loads the whole record, or from version 7.5 on one for each of its keys. */
  #viewsOfLazy(value: Value): View[] {
    const lazy = soleOption(value);
    if (lazy instanceof Dict && !(lazy instanceof Func)) {
      return [...lazy.props].map(([key, loader]) => {
        const loaded = runLoader(this.app, loader);
        return within(loaded, this.#viewOfPage(new Dict([[key, loaded.value]])));
      });
    }
    const loaded = runLoader(this.app, lazy);
    return [within(loaded, this.#viewOfPage(loaded.value))];
  }

  #readSwitch(children: Value, site?: CodeSite): RouteNode[] {
    return readRecords(children, site, (child) => {
      if (child instanceof Dict) return [this.#readOldRoute(child, child.site, child)];
      const { name, props } = this.#describe(child);
      if (name !== 'Redirect') {
        if (!name && !this.views.elementOf(child)) return undefined;
        const { routes } = this.views.of(child, 'table');
        // A switch goes by the `path` of any element, such as a library's `<SecureRoute>`.
        const isForeign = routes.length === 0 && props.props.has('path');
        return isForeign ? [this.#readOldRoute(props, child.site)] : routes;
      }
      const redirect = { to: this.#targetOf(props), isRendered: true };
      return [
        withOldPaths(
          { redirect },
          props.props.get('from') ?? props.props.get('path'),
          props,
          child.site,
        ),
      ];
    });
  }

  #readOldRoute(record: Dict, site?: CodeSite, route?: Dict): RouteNode {
    const { evaluator } = this.app;
    const { props } = record;
    const given = new Dict([['match', MATCH]]);
    given.rest = new Unknown();
    if (route) given.props.set('route', route);

    const view = this.views.ofRouteProps(record, given);
    const { redirect } = view;
    const node: RouteNode = {
      ...nodeOfLoads([view]),
      children: shownTogether(view.routes),
      confines: true,
      redirect: redirect && { ...redirect, isRendered: true },
    };
    return withOldPaths(
      node,
      record.rest ? evaluator.get(record, 'path') : props.get('path'),
      record,
      site,
    );
  }

  #targetOf({ props }: Dict): string | undefined {
    const to = settle(props.get('to'));
    const target = asString(to) ?? asString(propsOf(to).props.get('pathname'));
    return target?.replace(/[?#].*/, '').replace(PARENT, '.');
  }
}

/** Without `exact`, a version 5 route also matches all that lies under its path. */
function withOldPaths(node: RouteNode, path: Value, { props }: Dict, site?: CodeSite): RouteNode {
  const isExact = isTruthy(props.get('exact')) !== false;
  return withPaths(node, settle(path) || `${PARENT}/*`, site, (text) => {
    const paths = fromPatternSyntax(text.replace(PARENT, '.'));
    return isExact ? paths : withAllBelow(paths);
  });
}
