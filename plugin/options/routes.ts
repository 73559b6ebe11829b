import { dataTemplateProblem } from '../../manifest/route-data';
import { routePathProblem } from '../../manifest/route-path';
import { invalidData, invalidPath, optionError, samePath } from './errors';
import { keyOf, splitHash } from './place';
import type { H2SplitOptions, RouteOptions } from './types';

/** An entry of the `routes` option. Without `load`, it only marks other routes. */
export interface RouteSetting extends Omit<RouteOptions, 'load'> {
  /** As the user wrote it. */
  name: string;
  path: string;
  /** Written as `#/path`. */
  hash: boolean;
  load?: string[];
}

export function readRouteOption(routes: H2SplitOptions['routes'] = {}): RouteSetting[] {
  const nameByKey = new Map<string, string>();
  return Object.entries(routes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const options = typeof value === 'string' || Array.isArray(value) ? { load: value } : value;
    const { path, hash } = splitHash(name);

    const problem = routePathProblem(path);
    if (problem) throw optionError(invalidPath(name, problem));
    for (const template of options.data ?? []) {
      const dataProblem = dataTemplateProblem(template, path);
      if (dataProblem) throw optionError(invalidData(name, template, dataProblem));
    }
    const rival = nameByKey.get(keyOf({ path, hash }));
    if (rival !== undefined) throw optionError(samePath(rival, name));
    nameByKey.set(keyOf({ path, hash }), name);

    const load = options.load === undefined ? undefined : [options.load].flat();
    return { ...options, name, path, hash, load };
  });
}
