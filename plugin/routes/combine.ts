import { createMatcher } from '../../manifest/match';
import { keyOf, type Place } from '../options/place';
import type { Discovery, FoundGap, FoundRoute } from './discover';
import { isAtOrUnder } from './paths';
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
  const slotOf = (route: RouteLoad): string => keyOf(route) + (route.hash ? route.entries : '');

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
    const held = routes.get(slotOf(route)) ?? route;
    routes.set(slotOf(route), {
      ...held,
      imports: [...new Set([...held.imports, ...route.imports])],
    });
  }
  for (const route of named) routes.set(slotOf(route), route);
  return [...routes.values()];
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
