import type { App } from '../app';
import type { CodeSite } from '../evaluator/source';
import { findAll } from '../evaluator/syntax';
import { callOf, Deferred, Dict, Func, Unknown, type Value } from '../evaluator/values';
import type { ImportCall } from '../module-graph';
import type { RouteNode } from '../route-node';
import { soleOption } from './reader';

export interface Loaded {
  imports: ImportCall[];
  /** What the loader's promise resolves to. */
  value?: Value;
  /** A computed `import()` that could load any of several files. */
  unreadable?: CodeSite;
}

const MAX_WRAPPERS = 5;

/** What a function such as `() => import('./page')` loads, even inside a library's wrapper. */
export function runLoader(app: App, candidate: Value, args: Value[] = [], depth = 0): Loaded {
  const { evaluator } = app;
  if (candidate instanceof Deferred && candidate.module && !app.isNearImports(candidate.module)) {
    return { imports: [] };
  }
  const loader = soleOption(candidate);
  const unwrap = (wrapper: Value): Loaded | undefined => {
    const inner = depth < MAX_WRAPPERS ? (callOf(wrapper)?.args ?? []) : [];
    const loads = inner.map((arg) => runLoader(app, arg, [], depth + 1));
    return soleLoad(loads);
  };
  if (loader instanceof Unknown) return unwrap(loader) ?? { imports: [] };
  if (!(loader instanceof Func)) {
    const inner = depth < MAX_WRAPPERS && loaderIn(loader);
    return inner ? runLoader(app, inner, args, depth + 1) : { imports: [] };
  }

  const given = args.length > 0 ? args : [new Unknown(), new Unknown()];
  const { importCalls, value, unreadable } = evaluator.traceImports(() =>
    evaluator.resolve(evaluator.call(loader, given)),
  );
  return (importCalls.length === 0 && unwrap(value)) || { imports: importCalls, value, unreadable };
}

/** Options hold it as `loader`, and `@loadable/babel-plugin` turns it into an object too. */
export function loaderIn(options: Value): Value {
  return options instanceof Dict
    ? (options.props.get('loader') ?? options.props.get('importAsync'))
    : undefined;
}

/** What a route's data function loads. One that has no `import()` of its own is not followed. */
export function runDataLoader(app: App, candidate: Value): Loaded {
  const isWorthRunning =
    candidate instanceof Func
      ? candidate.closure && findAll(candidate.closure.node, 'ImportExpression').length > 0
      : callOf(candidate);
  return isWorthRunning ? runLoader(app, candidate) : { imports: [] };
}

/** A wrapper that is handed two lazy things may show either, so neither is certain. */
export function soleLoad<T extends Loaded>(loads: T[]): T | undefined {
  const [first, ...others] = loads.filter((it) => it.imports.length > 0 || it.unreadable);
  const isSame = ({ imports }: T): boolean => imports[0] === first!.imports[0];
  return others.every(isSame) ? first : undefined;
}

export function nodeOfLoads(loads: Loaded[]): RouteNode {
  const site = loads.find(({ unreadable }) => unreadable)?.unreadable;
  return {
    imports: loads.flatMap(({ imports }) => imports),
    ...(site && { unreadable: { what: 'import', site } }),
  };
}

/** The default export of a loaded module, or else the value itself. Parses nothing yet. */
export function loadedExport(value: Value): Value {
  const pick = (): Value => {
    const loaded = soleOption(value);
    const isModule = loaded instanceof Dict && loaded.props.has('default');
    return isModule ? loaded.props.get('default') : loaded;
  };
  return value instanceof Deferred ? new Deferred(pick, value.module) : pick();
}
