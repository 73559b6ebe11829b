import { blocksHints } from '../../hosts/web-server/nonce-policy';
import { encodingsOf } from '../../manifest/file-headers';
import { hintsFor, MAX_LINK_BYTES } from '../../manifest/hints';
import type { Site } from '../../manifest/site';
import type { Asset, Route } from '../../manifest/types';
import type { Answer } from './client';
import { findings, type Check, type Finding } from './findings';

const MONTH_SECONDS = 30 * 24 * 60 * 60;
const PARAMETERS_THAT_MUST_MATCH = /^(rel|as|crossorigin|integrity)\b/;

export function judgePage(site: Site, route: Route, answer: Answer, isHttp2: boolean): Finding[] {
  const { status, headers, early, error } = answer;
  if (error) return [findings.failed(error)];
  if (status !== 200) {
    const isMadeUp = status === 404 && !route.document && /\/[:*]/.test(route.path);
    const isGuarded = (status >= 300 && status < 400) || status === 401 || status === 403;
    return [isMadeUp || isGuarded ? findings.notSeen(status) : findings.badStatus(status)];
  }

  const found: Finding[] = [];
  if (hintsFor(site, route).length > 0) {
    if (early) found.push(...judgeHints('early-hints', site, route, early.link));
    else if (isHttp2) {
      const isNginx = /nginx|openresty/i.test(String(headers.server));
      found.push(isNginx ? findings.noEarlyHintsFromNginx() : findings.noEarlyHints());
    }
    found.push(...judgeLink(site, route, answer));
  }
  const document = route.document === undefined ? undefined : site.asset(route.document);
  // What an app renders is the app's to cache, unless it would outlive the files that it names.
  const isStale = route.document ? mayBeKept(answer) : maxAge(answer) >= MONTH_SECONDS;
  return [
    ...found,
    ...judgeCompression(document, answer),
    ...(isStale ? [findings.staysCached()] : []),
  ];
}

export function judgeFile(asset: Asset, answer: Answer): Finding[] {
  if (answer.error) return [findings.failed(answer.error)];
  if (answer.status !== 200) return [findings.badStatus(answer.status)];
  if (answer.headers['content-type']?.includes('text/html')) return [findings.htmlForFile()];

  const found = judgeCompression(asset, answer);
  if (asset.immutable && maxAge(answer) < MONTH_SECONDS) found.push(findings.shortLived());
  if (!asset.immutable && mayBeKept(answer)) found.push(findings.staysCached());
  return found;
}

function judgeLink(site: Site, route: Route, { headers }: Answer): Finding[] {
  const hintsCode = /modulepreload|as="?(script|style)/.test(String(headers.link));
  const policy = String(headers['content-security-policy']);
  if (!hintsCode && new RegExp(blocksHints(site), 'i').test(policy))
    return [findings.nonceBlocksHints()];
  return headers.link ? judgeHints('link', site, route, headers.link) : [findings.noLink()];
}

function judgeHints(check: Check, site: Site, route: Route, header: unknown): Finding[] {
  const text = String(header ?? '');
  const sent = parseLinks(text);
  const missing = hintsFor(site, route)
    .filter(({ url, link }) => sent.get(url) !== parseLinks(link).get(url))
    // A nonce in each link leaves room for fewer of them.
    .filter(({ url, link }) => sent.has(url) || text.length + 2 * link.length < MAX_LINK_BYTES)
    .map(({ url }) => url);
  const needless = Object.entries(site.manifest.assets)
    .filter(([name, { as }]) => (as === 'script' || as === 'style') && !route.assets.includes(name))
    .map(([, asset]) => site.urlOf(asset))
    .filter((url) => /preload/.test(sent.get(url) ?? ''));
  return [
    ...(missing.length > 0 ? [findings.missingHints(check, missing)] : []),
    ...(needless.length > 0 ? [findings.needlessHints(check, needless)] : []),
  ];
}

/** Each link's URL, with the parameters that decide whether a browser can use the preload. */
function parseLinks(header: string): Map<string, string> {
  const links = [...header.matchAll(/<([^<>]*)>((?:"[^"]*"|[^,"])*)/g)].map(([, url, rest]) => {
    const parameters = rest!
      .split(';')
      .map((part) =>
        part
          .trim()
          .replaceAll('"', '')
          .replace(/^crossorigin=(anonymous)?$/, 'crossorigin'),
      )
      .filter((part) => PARAMETERS_THAT_MUST_MATCH.test(part));
    return [url!, parameters.sort().join(';')] as const;
  });
  return new Map(links);
}

function judgeCompression(asset: Asset | undefined, { headers, unlabelled }: Answer): Finding[] {
  const built = encodingsOf(asset);
  // A file of another kind may be an archive in its own right.
  const isText = !asset || built.length > 0 || /script|style|document/.test(asset.as);
  if (unlabelled && isText) return [findings.unlabelled(unlabelled)];
  const used = headers['content-encoding'];
  // Hosts that compress as they send leave small files alone, and lose little by it.
  if (!used)
    return built.length > 0 && (asset!.size ?? Infinity) > 1024 ? [findings.uncompressed()] : [];
  return [
    // A web server compresses a file with no hash as it sends it, since it may have been edited.
    ...(used === 'gzip' && asset?.immutable && built.includes('br') ? [findings.noBrotli()] : []),
    ...(/accept-encoding|\*/i.test(headers.vary ?? '') ? [] : [findings.noVary()]),
  ];
}

function maxAge({ headers }: Answer): number {
  const policy = headers['cache-control'] ?? '';
  return /no-cache|no-store/i.test(policy) ? 0 : Number(/\bmax-age=(\d+)/i.exec(policy)?.[1] ?? 0);
}

/** With no policy, a browser makes one up from Last-Modified. */
function mayBeKept(answer: Answer): boolean {
  const { 'cache-control': policy = '', 'last-modified': modified } = answer.headers;
  return maxAge(answer) > 0 || (!!modified && !/no-cache|no-store|max-age/i.test(policy));
}
