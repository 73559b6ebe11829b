import { literalSegment, routePathProblem } from '../../manifest/route-path';
import { isWithin } from '../../manifest/url-path';
import { isHome } from './entry-roles';
import { stemOf, type OutputFile } from '../common/output-files';

/** `index.html` is `/`, `docs/index.html` is `/docs`, `about.html` is `/about` and `/about.html`. */
export function pathsOfDocument(file: OutputFile): string[] {
  const folders = stemOf(file).split('/');
  const stem = folders.pop()!.replace(/\.html?$/i, '');
  const paths = stem === 'index' ? [folders] : [[...folders, stem], file.name.split('/')];
  return paths.map(pathOf).filter((path) => !routePathProblem(path));
}

export function pathOfEntry(name: string, alone: boolean): string | undefined {
  const path = alone || isHome(name) ? '/' : pathOf(name.split('/'));
  return routePathProblem(path) ? undefined : path;
}

/**
 * The folders that pages are served under. A public path of `/app/` can be where the whole site
 * lives, or only where its assets do. The routes tell which; without any, both are described.
 */
export function mountsOf(prefix: string, routePaths: string[]): string[] {
  const mount = prefix.replace(/\/$/, '');
  if (!/^\/[^/]/.test(mount) || routePathProblem(mount)) return [''];
  if (routePaths.length === 0) return ['', mount];
  return routePaths.every((path) => isWithin(path, mount)) ? [mount] : [''];
}

export function mounted(mount: string, path: string): string {
  return path === '/' ? mount || '/' : mount + path;
}

function pathOf(segments: string[]): string {
  return `/${segments.filter(Boolean).map(literalSegment).join('/')}`;
}
