import type { App } from '../app';
import type { CodeSite } from '../evaluator/source';
import { Dict, isTruthy, List, optionsOf, Promised, Unknown } from '../evaluator/values';
import type { Settled, Value } from '../evaluator/values';
import type { RouteNode, TablePath, Unreadable } from '../route-node';

/** Knows one router's API, and turns the app's calls of it into trees. */
export interface Reader {
  packages: string[];
  read(app: App): Router[];
}

export interface Router extends Mount {
  /** The call that creates it. */
  site: CodeSite;
  nodes: RouteNode[];
}

/** Where in the URL a router's paths stand. */
export interface Mount {
  hash: boolean;
  base: string;
}

/** A `hash` of undefined, like a base that is no constant, leaves every path unknown. */
export function mountRouter(
  site: CodeSite,
  nodes: RouteNode[],
  hash: boolean | undefined,
  base?: Value,
): Router {
  const [text, another] = new Set(optionsOf(base).map((it) => it || ''));
  if (hash === undefined || typeof text !== 'string' || another !== undefined) {
    const unreadable: Unreadable = { what: 'router', site };
    return { site, hash: hash ?? false, base: '', nodes: [{ unreadable, children: nodes }] };
  }
  return { site, hash, base: text.replace(/^(\w+:)?\/\/[^/]*/, ''), nodes };
}

// A record that is its own descendant would be read for ever.
const beingRead = new WeakSet<object>();

/** Reads each record of a table, however its lists nest and whatever conditions guard them. */
export function readRecords(
  table: Value,
  site: CodeSite | undefined,
  readRecord: (record: Dict | Unknown) => RouteNode[] | undefined,
): RouteNode[] {
  const options = optionsOf(table);
  return options.flatMap((item): RouteNode[] => {
    if (item instanceof Promised) return [{ unreadable: { what: 'table', site } }];
    const isRecord = item instanceof Dict || item instanceof Unknown;
    if (!(isRecord || item instanceof List) || beingRead.has(item)) return [];
    beingRead.add(item);
    const nodes = isRecord
      ? readRecord(item)
      : item.items.flatMap((it) => readRecords(it, site, readRecord));
    beingRead.delete(item);
    if (!nodes) return [{ unreadable: { what: 'table', site: (isRecord && item.site) || site } }];
    const isCertain = options.length === 1 && (isRecord || item.exact);
    return isCertain ? nodes : nodes.map((node) => ({ ...node, isConditional: true }));
  });
}

/**
 * Puts a record's path or paths on its node, in the manifest's syntax. `translate` may give several
 * paths for one, or none where the manifest cannot express it.
 */
export function withPaths(
  node: RouteNode,
  path: Value,
  site: CodeSite | undefined,
  translate: (path: string) => TablePath[],
): RouteNode {
  const options = optionsOf(path);
  if (options.every((it) => it === undefined || it === null)) return node;

  // A path that depends on a condition may be half built, so it counts as unknown.
  const texts = options.flatMap((it) => (it instanceof List ? it.items.flatMap(optionsOf) : [it]));
  const isGuarded = texts.includes(false);
  const given = texts.filter((it) => (isGuarded ? it : it !== undefined && it !== null));
  const translated = given.map((it) => (typeof it === 'string' ? translate(it) : []));
  const isKnown = given.length === 1 || options.length === 1;
  if (isKnown && translated.every((paths) => paths.length > 0)) {
    return { ...node, site, paths: translated.flat() };
  }
  return { ...node, site, unreadable: { what: 'path', site } };
}

/** The one value left when those that are missing or falsy are set aside. */
export function soleOption(value: Value): Settled {
  const [first, another] = optionsOf(value).filter((it) => isTruthy(it) !== false);
  return another === undefined ? first : new Unknown();
}
