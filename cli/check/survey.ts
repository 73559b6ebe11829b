import pMap from 'p-map';
import { inOwnCase, rankShapes } from '../../manifest/route-path';
import { exampleOf } from '../../manifest/segment-pattern';
import type { Site } from '../../manifest/site';
import type { Route } from '../../manifest/types';
import { encodePath, encodeSegment, originOf } from '../../manifest/url-path';
import { userError } from '../../manifest/user-error';
import { messages } from '../messages';
import type { Client } from './client';
import { findings, type Finding } from './findings';
import { judgeFile, judgePage } from './judge';
import { otherBuildsFinder } from './other-builds';

const PARALLEL_REQUESTS = 6;
const MADE_UP = 'h2split-check';
const ENCODINGS = { 'accept-encoding': 'gzip, deflate, br', 'user-agent': 'h2split-check' };
const AS_PAGE = {
  ...ENCODINGS,
  accept: 'text/html',
  'sec-fetch-dest': 'document',
  'sec-fetch-mode': 'navigate',
  // As on a later visit, for which no server puts the files into the page.
  'if-none-match': `"${MADE_UP}"`,
};
const AS_FILE = { ...ENCODINGS, accept: '*/*', 'sec-fetch-dest': 'script' };

export type PlacedFinding = Finding & { url: string };

export interface RouteResult {
  path: string;
  url: string;
  status: number;
  /** Those of the page, then those of its files. */
  findings: PlacedFinding[];
}

export interface Survey {
  /** Those that concern no single route. */
  findings: PlacedFinding[];
  routes: RouteResult[];
}

export async function survey(
  site: Site,
  client: Client,
  url: URL,
  cookie?: string,
): Promise<Survey> {
  const ask = (path: string, headers: Record<string, string>): ReturnType<Client['get']> =>
    client.get(path, cookie ? { ...headers, cookie } : headers);
  const at = (path: string, found: Finding[]): PlacedFinding[] =>
    found.map((one) => ({ ...one, url: path }));
  const localPath = (target: string): string | undefined => {
    const origin = originOf(target);
    return [url.origin, `//${url.host}`, ''].includes(origin)
      ? target.slice(origin.length)
      : undefined;
  };

  const general = client.isHttp2
    ? []
    : at(site.base, [findings.noHttp2(url.protocol === 'https:')]);
  const missingPath = `${encodePath(site.mounts[0]!)}${MADE_UP}.0a1b2c3d.js`;
  const missing = await ask(missingPath, AS_FILE);
  if (missing.error) throw userError(messages.unreachable(url.origin, missing.error));
  if (missing.status === 200) general.push(...at(missingPath, [findings.missingIsPage()]));

  const { routes, fallback } = site.manifest;
  const pages = routes.length === 0 && fallback ? [{ ...fallback, path: '/' }] : routes;
  const findingsByFile = new Map<string, PlacedFinding[]>();
  const otherOrigins = new Set<string>();
  await inParallel([...new Set(pages.flatMap(({ assets }) => assets))], async (name) => {
    const asset = site.asset(name)!;
    const path = localPath(site.urlOf(asset));
    if (path) findingsByFile.set(name, at(path, judgeFile(asset, await ask(path, AS_FILE))));
    else otherOrigins.add(originOf(site.urlOf(asset)));
  });
  for (const origin of otherOrigins) general.push(...at(origin, [findings.elsewhere(origin)]));

  const findOtherBuilds = otherBuildsFinder(site, url);
  const results = await inParallel(pages, async (route): Promise<RouteResult> => {
    let path = samplePath(site, route);
    let answer = await ask(path, AS_PAGE);
    // A folder's page gains its slash.
    if ([`${path}/`, `${url.origin}${path}/`].includes(answer.headers.location!)) {
      answer = await ask((path += '/'), AS_PAGE);
    }
    const stale = answer.status === 200 ? findOtherBuilds(answer.html ?? '', path) : [];
    const own = at(path, [
      ...judgePage(site, site.routeAt(path) ?? route, answer, client.isHttp2),
      ...(stale.length > 0 ? [findings.otherBuild(stale)] : []),
    ]);
    const files = route.assets.flatMap((name) => findingsByFile.get(name) ?? []);
    return { path: route.path, url: path, status: answer.status, findings: [...own, ...files] };
  });
  if (!results.some(({ status }) => status === 200))
    general.push(...at(site.base, [findings.nothingSeen()]));
  return { findings: general, routes: results };
}

/** A URL of the route that no more specific route takes, if there is one. */
function samplePath(site: Site, route: Route): string {
  const samples = rankShapes([route]).flatMap(({ shape }) => {
    const parts = inOwnCase(shape, route.path).map((segment) =>
      segment.kind === 'literal'
        ? encodeSegment(segment.text)
        : segment.pattern
          ? exampleOf(segment.pattern)
          : MADE_UP,
    );
    const path = site.prefix + parts.join('/');
    return shape.at(-1)?.kind === 'rest'
      ? [0, 1, 2, 3].map((depth) => path + `/${MADE_UP}`.repeat(depth))
      : [path];
  });
  return samples.find((path) => site.routeAt(path) === route) ?? samples[0]!;
}

function inParallel<T, R>(items: T[], action: (item: T) => Promise<R>): Promise<R[]> {
  return pMap(items, action, { concurrency: PARALLEL_REQUESTS });
}
