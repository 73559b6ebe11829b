import { createMatcher } from '../../manifest/match';
import { rankShapes, routeKey } from '../../manifest/route-path';
import { interleave, ranksFor } from '../../manifest/route-ranks';
import { groupBy } from '../common/collections';
import { keyOf, type Place } from '../options/place';
import type { Discovery, FoundGap, FoundRoute } from './discover';
import { isAtOrUnder, renamePatterns } from './paths';
import type { Route, RouteLoad } from './types';

/** In an app whose every router is a hash router, `/about` can only mean `#/about`. */
export function placeFor(route: RouteLoad, { routers }: Discovery): RouteLoad {
  const own = routers.filter(({ entries }) => entries.some((it) => route.entries.includes(it)));
  const isHashApp = own.length > 0 && own.every(({ hash }) => hash);
  return isHashApp && route.imports.length > 0 ? { ...route, hash: true } : route;
}

/** A comment adds to the discovered route of its path, and the option replaces it. */
export function combine(
  found: FoundRoute[],
  commented: RouteLoad[],
  named: RouteLoad[],
): FoundRoute[] {
  const routes = new Map<string, FoundRoute>();
  const contested = new Set<string>();
  // Each page of a site has its own routes after the `#`.
  const slotOf = ({ path, patterns, hash, entries }: RouteLoad): string =>
    (hash ? `${entries}#` : '') + routeKey(path, patterns);
  const foundBySlot = groupBy(found, (route) => slotOf({ ...route, patterns: undefined }));
  // Comments and the option know no patterns, so their `/:id` may mean a route that has one.
  const heldFor = (route: RouteLoad): FoundRoute | undefined => {
    const alike = foundBySlot.get(slotOf(route)) ?? [];
    const meant = alike.find(({ path }) => path === route.path) ?? alike.at(-1);
    return routes.get(slotOf(meant ?? route));
  };

  for (const route of found) {
    const rival = routes.get(slotOf(route));
    if (rival && `${rival.entries}` !== `${route.entries}`) contested.add(slotOf(route));
    const imports = route.imports.filter(
      (importCall) => rival?.imports.includes(importCall) ?? true,
    );
    routes.set(slotOf(route), { ...route, imports });
  }
  // Only the server knows which entry answers there. The HTML pages describe those paths.
  contested.forEach((slot) => routes.delete(slot));

  for (const route of commented) {
    const held = heldFor(route) ?? route;
    routes.set(slotOf(held), {
      ...held,
      imports: [...new Set([...held.imports, ...route.imports])],
    });
  }
  for (const route of named) {
    const held = heldFor(route);
    const patterns = held?.patterns && renamePatterns(held.patterns, held.path, route.path);
    const kept = {
      ...route,
      ...(patterns && { patterns }),
      underBase: held?.underBase,
      order: held?.order,
    };
    routes.set(slotOf(kept), kept);
  }
  return [...routes.values()];
}

/** Gives the routes the `ranks` by which every reader picks the one that their router picks. */
export function withRanks<T extends FoundRoute>(routes: T[]): (T & Pick<Route, 'ranks'>)[] {
  return [...groupBy(routes, ({ hash }) => hash).values()].flatMap((alike) => {
    const lists = [...groupBy(alike, ({ order }) => order?.router)].map(([router, own]) =>
      router
        ? own
            .flatMap((route) => route.order!.shapes.map((it) => ({ ...it, route })))
            .sort((a, b) => a.place - b.place)
        : rankShapes(own),
    );
    const ranks = ranksFor(interleave(lists));
    return alike.map((route) => ({ ...route, order: undefined, ranks: ranks.get(route) }));
  });
}

/** A redirect loads its target too, unless that would take isolated code to a public route. */
export function followRedirects(routes: (Route & FoundRoute)[]): Route[] {
  const matchers = [false, true].map((hash) =>
    createMatcher(routes.filter((it) => it.hash === hash)),
  );
  return routes.map(({ redirectsTo, ...route }) => {
    const passed = new Set<FoundRoute>();
    for (let to = redirectsTo; to !== undefined;) {
      const target = matchers[Number(route.hash)]!(to);
      if (!target || passed.has(target) || (target.isolate && !route.isolate)) break;
      if (`${target.entries}` !== `${route.entries}`) break;
      passed.add(target);
      to = target.redirectsTo;
    }
    const imports = [route, ...passed].flatMap((it) => it.imports);
    return { ...route, imports: [...new Set(imports)] };
  });
}

/** The gaps that no route of the option or of a comment fills, one for each place in the code. */
export function openGaps(gaps: FoundGap[], found: Place[], given: RouteLoad[]): FoundGap[] {
  const foundKeys = new Set(found.map(keyOf));
  const claimed = new Set(given.flatMap(({ imports }) => imports));
  const isFilled = ({ what, path, hash, imports }: FoundGap): boolean => {
    if (what === 'import') return given.some((it) => keyOf(it) === keyOf({ path, hash }));
    if (imports.length > 0) return imports.some((importCall) => claimed.has(importCall));
    return given.some((it) => isAtOrUnder(it.path, path) && !foundKeys.has(keyOf(it)));
  };
  const open = gaps.filter((gap) => !isFilled(gap));
  return open.filter(
    (gap, index) => open.findIndex((it) => it.site.node === gap.site.node) === index,
  );
}
