import { compareRoutePaths } from '../../manifest/route-path';
import { isAtOrUnder, keyOf, type Place } from './paths';
import type { RouteSetting } from './route-option';

/**
 * The settings that speak for a route, strongest first: its own, then the marks above it.
 * A setting with `load` passes on nothing but `isolate`, and only to discovered routes, since one
 * of them left open would carry the shared layout out to the public.
 */
export function indexSettings(settings: RouteSetting[]): (route: Place) => RouteSetting[] {
  const ownByKey = new Map(settings.filter(({ load }) => load).map((it) => [keyOf(it), it]));
  const marks = settings
    .filter(({ load, isolate, path }) => !load || (isolate !== undefined && path !== '/*'))
    .map((it) => {
      const { name, path, hash, load, isolate } = it;
      return load ? { name, path, hash, load, isolate } : it;
    })
    .sort((a, b) => depthOf(b) - depthOf(a) || compareRoutePaths(a.path, b.path));

  return (route) => {
    const own = ownByKey.get(keyOf(route));
    const above = marks.filter((mark) => !(own && mark.load) && covers(mark, route));
    return own ? [own, ...above] : above;
  };
}

function depthOf({ path }: Place): number {
  return path.split('/').filter((segment) => segment !== '' && segment !== '*').length;
}

function covers(mark: Place, route: Place): boolean {
  if (mark.hash && !route.hash) return false;
  // Otherwise the home page could not be marked alone. `/*` marks every route.
  return mark.path === '/' ? route.path === '/' : isAtOrUnder(route.path, mark.path);
}
