import { withParametersOf } from '../../manifest/route-data';
import { compareRoutePaths } from '../../manifest/route-path';
import { parseByteSize } from '../options/byte-size';
import { DEFAULTS } from '../options/defaults';
import { keyOf, type Place } from '../options/place';
import type { RouteSetting } from '../options/routes';
import type { Module } from './module-graph';
import { isAtOrUnder } from './paths';
import type { Route, RouteLoad } from './types';

/**
 * The settings that speak for a route, strongest first: its own, then the marks above it.
 * A setting with `load` passes on nothing but `isolate`, and only to discovered routes, since one
 * of them left open would carry the shared layout out to the public.
 */
function indexSettings(settings: RouteSetting[]): (route: Place) => RouteSetting[] {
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

function isAt(mark: Place, route: Place): boolean {
  return keyOf({ ...mark, hash: route.hash }) === keyOf(route);
}

function areaOf(route: Place, settings: RouteSetting[]): string {
  const isolating = settings.filter((it) => it.isolate && covers(it, route));
  return isolating.sort((a, b) => depthOf(a) - depthOf(b))[0]?.path ?? route.path;
}

/** Gives each route its settings, and returns the marks that found no route. */
export function applySettings<T extends RouteLoad>(
  loads: T[],
  settings: RouteSetting[],
  modulesOf: (file: string) => Module[],
): { routes: (T & Route)[]; unused: RouteSetting[] } {
  const settingsFor = indexSettings(settings);
  const unused = new Set(settings.filter(({ load }) => !load));
  const routes = loads.map((load) => {
    const marks = settingsFor(load);
    // What one page shows, those under it need not.
    const withData = marks.filter((it) => it.data && (it.path.endsWith('*') || isAt(it, load)));
    marks.forEach((mark) => (!mark.data || withData.includes(mark)) && unused.delete(mark));
    const strongest = <K extends keyof RouteSetting>(key: K): RouteSetting[K] | undefined =>
      marks.find((mark) => mark[key] !== undefined)?.[key];
    const [budget, isolate, preconnect] = [
      strongest('budget'),
      strongest('isolate') ?? false,
      strongest('preconnect'),
    ];
    const [dataMark] = withData;
    const data = dataMark?.data!.flatMap(
      (it) => withParametersOf(load.path, it, dataMark.path) ?? [],
    );
    return {
      ...load,
      isolate,
      ...(isolate && { isolatedUnder: areaOf(load, settings) }),
      ...(data?.length && { data }),
      ...(preconnect?.length && { preconnect }),
      weight: strongest('weight') ?? DEFAULTS.weight,
      preload: (strongest('preload') ?? []).flatMap(modulesOf),
      ...(budget !== undefined && { budget: parseByteSize(budget) }),
    };
  });
  return { routes, unused: [...unused] };
}
