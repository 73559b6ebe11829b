/*
 * Finds what a React element loads, and the route tables within it, by walking what its components
 * return. A lazy component counts only where it is sure to show, which depends on its place:
 *
 * - `table`: written in the route table. All of it is the route's, inside guards and Suspense too.
 * - `body`: all that a component returns. A page that is nothing but a lazy component needs it.
 * - `aside`: one part of a page among others. It may be lazy on purpose, so only tables count.
 */
import type { App } from '../app';
import { propsOfElement } from '../evaluator/call-sites';
import { isElementFactory } from '../evaluator/libraries';
import type { SourceModule } from '../evaluator/source';
import { callOf, Deferred, Dict, Either, Func, isPrimitive, lastKeyOf } from '../evaluator/values';
import { List, optionsOf, settle, Unknown, type Settled, type Value } from '../evaluator/values';
import type { RouteNode } from '../route-node';
import { loadedExport, loaderIn, runLoader, soleLoad, type Loaded } from './lazy';
import { capturedBy } from './react-wrappers';

export type Place = 'table' | 'body' | 'aside';

export interface View extends Loaded {
  routes: RouteNode[];
  /** It only sends the visitor elsewhere. */
  redirect?: { to?: string };
}

export interface Element {
  type: Value;
  props: Dict;
  source: Unknown;
}

/** What a router's own components and hooks show. */
export interface RouterViews {
  leadsToRoutes(module: SourceModule): boolean;
  viewOf(value: Unknown): View | undefined;
}

export const NOTHING: View = { imports: [], routes: [] };
const PAGE_PROPS = ['component', 'Component', 'element', 'page'];
const MAX_DEPTH = 100;

export class ReactViews {
  readonly #seen = { table: new Map(), body: new Map(), aside: new Map() } as Record<
    Place,
    Map<Unknown, View>
  >;
  readonly #rendering: Func[] = [];

  constructor(
    private readonly app: App,
    private readonly router?: RouterViews,
  ) {}

  elementOf(value: Value): Element | undefined {
    const call = callOf(value);
    if (!call || !isElementFactory(call.callee)) return undefined;
    const props = propsOfElement(this.app.evaluator, call);
    return { type: call.args[0], props, source: value as Unknown };
  }

  of(content: Value, place: Place): View {
    if (!this.#isWorthReading(content, place)) return NOTHING;
    const value = settle(content);
    if (value instanceof Either) return this.#ofChoice(value, place, (it) => this.of(it, place));
    if (value instanceof List) return this.#ofSiblings(value.items, place);
    // A function as a child, as a context's consumer takes.
    if (value instanceof Func) return this.#render(value, new Unknown(), place);
    if (!(value instanceof Unknown)) return NOTHING;

    const seen = this.#seen[place];
    if (!seen.has(value)) {
      seen.set(value, NOTHING);
      const element = this.elementOf(value);
      seen.set(
        value,
        this.router?.viewOf(value) ?? (element ? this.#ofElement(element, place) : NOTHING),
      );
    }
    return seen.get(value)!;
  }

  ofComponent(component: Value, props: Dict, place: Place): View {
    if (!this.#isWorthReading(component, place)) return NOTHING;
    const type = settle(component);
    const inner = (it: Value): View => this.ofComponent(it, props, place);
    if (type instanceof Either) return this.#ofChoice(type, place, inner);

    if (type instanceof Func) {
      const rendered = this.#render(type, props, place === 'aside' ? place : 'body');
      if (rendered.imports.length > 0) return rendered;
      const handed = soleLoad(capturedBy(type).map((it) => this.#ofWrapped(it, props, place)));
      return handed ? { ...handed, routes: firstFilled(rendered.routes, handed.routes) } : rendered;
    }
    // `lazy(loader)`, `memo(Page)`, `connect(mapState)(Page)`.
    const call = callOf(type);
    if (call && lastKeyOf(call.callee) === 'lazy') return this.ofLoader(call.args[0], props, place);
    const views = (call?.args ?? []).map((it) => this.#ofWrapped(it, props, place));
    return { ...NOTHING, ...soleLoad(views), routes: views.flatMap(({ routes }) => routes) };
  }

  /** What a `<Route>` that renders shows by its `component`, `render` or children. */
  ofRouteProps({ props }: Dict, given = new Dict()): View {
    const rendered = optionsOf(props.get('render')).filter((it) => it instanceof Func);
    const views = [
      this.ofComponent(props.get('component'), given, 'table'),
      this.of(props.get('children'), 'table'),
      ...rendered.map((render) => this.of(this.app.evaluator.call(render, [given]), 'table')),
    ];
    return { ...together(views), redirect: views.find((it) => it.redirect)?.redirect };
  }

  ofLoader(loader: Value, props: Dict, place: Place): View {
    const loaded = runLoader(this.app, loader, [props]);
    const innerPlace = place === 'aside' ? place : 'body';
    return within(loaded, this.ofComponent(loadedExport(loaded.value), props, innerPlace));
  }

  #ofWrapped(wrapped: Value, props: Dict, place: Place): View {
    if (!this.#isWorthReading(wrapped, place)) return NOTHING;
    const value = settle(wrapped);
    const isOptions = !(value instanceof Func) && loaderIn(value) !== undefined;
    const loaded =
      isOptions || this.#mayBeLoader(value, props) ? this.ofLoader(value, props, place) : NOTHING;
    return loaded.imports.length > 0 || loaded.unreadable
      ? loaded
      : this.ofComponent(value, props, place);
  }

  /** Tells `loadable(() => import(…))` from `memo(() => <Page />)`, by what the function returns. */
  #mayBeLoader(value: Settled, props: Dict): boolean {
    if (!(value instanceof Func)) return false;
    const { evaluator } = this.app;
    if (evaluator.get(evaluator.get(value, 'prototype'), 'render')) return false;
    const results = optionsOf(evaluator.branches.inDoubt(() => evaluator.call(value, [props])));
    return !results.some((it) => it instanceof List || this.elementOf(it));
  }

  #ofElement({ type, props }: Element, place: Place): View {
    const own = this.ofComponent(type, props, place);
    const children = this.of(props.props.get('children'), place);
    const pages = PAGE_PROPS.map((key) => props.props.get(key)).map((page) =>
      this.elementOf(page) ? this.of(page, place) : this.ofComponent(page, new Dict(), place),
    );
    const handed = together([children, ...pages]);
    if (own.routes.length === 0) {
      return { ...within(own, handed), redirect: own.redirect ?? children.redirect };
    }
    // `<PrivateRoute path component>`: what it is handed belongs to the route that it makes.
    if (!props.props.has('path')) return { ...together([own, handed]), routes: own.routes };
    return { ...own, routes: [{ imports: handed.imports, children: own.routes }] };
  }

  #ofSiblings(items: Value[], place: Place): View {
    const shown = items.filter((item) => !isBlank(item));
    if (shown.length === 1) return this.of(shown[0], place);
    return together(
      shown.map((item) => {
        const isSure = place === 'table' && !(item instanceof Either);
        const view = this.of(item, isSure ? place : 'aside');
        return isSure ? view : { ...NOTHING, routes: view.routes };
      }),
    );
  }

  /** Only what every branch loads is certain. A guard's other branch redirects, or is blank. */
  #ofChoice({ options }: Either, place: Place, viewOf: (option: Settled) => View): View {
    const views = options.filter((it) => place !== 'table' || !isBlank(it)).map(viewOf);
    const [first = NOTHING, ...others] = views.filter(({ redirect }) => !redirect);
    return {
      imports: first.imports.filter((it) => others.every(({ imports }) => imports.includes(it))),
      routes: views.flatMap(({ routes }) => routes),
      unreadable: first.unreadable,
    };
  }

  #render(component: Func, props: Value, place: Place): View {
    const { evaluator } = this.app;
    const calls = this.#rendering.filter((it) => it.closure?.node === component.closure?.node);
    if (calls.length > 4 || this.#rendering.length > MAX_DEPTH) return NOTHING;

    const { props: methods } = evaluator.get(component, 'prototype') as Dict;
    const instance = Object.assign(new Dict([...(methods ?? []), ['props', props]]), {
      rest: new Unknown(),
    });
    this.#rendering.push(component);
    const view = this.of(
      evaluator.call(methods?.get('render') ?? component, [props], instance),
      place,
    );
    this.#rendering.pop();
    return view;
  }

  #isWorthReading(value: Value, place: Place): boolean {
    const module = value instanceof Deferred ? value.module : undefined;
    if (!module || this.router?.leadsToRoutes(module)) return true;
    return place !== 'aside' && this.app.isNearImports(module);
  }
}

export function showing(routes: RouteNode[]): View {
  return { ...NOTHING, routes };
}

/** `inner` shows once `outer` has loaded. */
export function within(outer: Loaded, inner: View): View {
  return {
    imports: [...outer.imports, ...inner.imports],
    routes: inner.routes.length > 0 ? [{ imports: outer.imports, children: inner.routes }] : [],
    unreadable: outer.unreadable ?? inner.unreadable,
    redirect: inner.redirect,
  };
}

export function together(views: View[]): View {
  return {
    imports: views.flatMap(({ imports }) => imports),
    routes: views.flatMap(({ routes }) => routes),
    unreadable: views.find(({ unreadable }) => unreadable)?.unreadable,
  };
}

/** Routes that stand side by side in a page all show, so their order says nothing. */
export function shownTogether(routes: RouteNode[]): RouteNode[] {
  return routes.length > 0 ? [{ order: 'specific', children: routes }] : [];
}

function firstFilled<T>(first: T[], second: T[]): T[] {
  return first.length > 0 ? first : second;
}

function isBlank(value: Value): boolean {
  return isPrimitive(value) && (typeof value === 'string' ? value.trim() === '' : !value);
}
