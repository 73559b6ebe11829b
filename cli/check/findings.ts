export const CHECKS = ['status', 'http2', 'early-hints', 'link', 'compression', 'caching'] as const;
export type Check = (typeof CHECKS)[number];

export interface Finding {
  check: Check;
  /** A warning is what could not be checked, or what the set-up cannot do. */
  level: 'fault' | 'warning';
  problem: string;
  fix: string;
}

const fault = (check: Check, problem: string, fix: string): Finding => ({
  check,
  level: 'fault',
  problem,
  fix,
});
const warning = (...args: Parameters<typeof fault>): Finding => ({
  ...fault(...args),
  level: 'warning',
});

const SAME_BUILD =
  'Check that the site runs this build, and make the NGINX config or _headers again after each deploy.';
const NEEDS_HINTS =
  'Put pushMiddleware before the page handler, or use the output of `h2split nginx` or `h2split export`.';

export const findings = {
  noHttp2: (isSecure: boolean) =>
    fault(
      'http2',
      'The site does not speak HTTP/2, so browsers also ignore a 103.',
      isSecure
        ? 'Turn HTTP/2 on where TLS ends: `http2 on` in NGINX, or http2.createSecureServer in Node.'
        : 'Serve it over HTTPS: browsers use HTTP/2 only with TLS.',
    ),
  failed: (reason: string) =>
    fault(
      'status',
      `The request failed: ${reason}.`,
      'See the log of the server. NGINX before 1.29 breaks a page whose upstream sends a 103.',
    ),
  badStatus: (status: number) => fault('status', `The answer is ${status}, not 200.`, SAME_BUILD),
  notSeen: (status: number) =>
    warning(
      'status',
      `The answer is ${status}, so the page was not checked.`,
      'Redirects are not followed, and parameters are made up. For a page behind a login, add --cookie.',
    ),
  nothingSeen: () =>
    fault(
      'status',
      'No page answered with 200.',
      "Give the site's final URL, with its scheme and its base.",
    ),
  elsewhere: (origin: string) =>
    warning('status', `Files on ${origin} were not checked.`, 'Only the given host is contacted.'),
  htmlForFile: () =>
    fault('status', 'A file is answered with HTML.', `${SAME_BUILD} A missing file must be a 404.`),
  otherBuild: (urls: string[]) =>
    fault(
      'status',
      `The page names files of another build: ${urls.join(', ')}.`,
      "Upload this build's pages too, and purge them from the CDN. A template gets the current tags from push.tags().",
    ),
  missingIsPage: () =>
    fault(
      'status',
      'A script that does not exist is answered with 200.',
      "Answer 404 for missing files: a browser would cache the app's HTML as the script.",
    ),
  noEarlyHints: () =>
    fault(
      'early-hints',
      'No 103 Early Hints came before the page.',
      'Use pushMiddleware or `h2split serve` over HTTP/2, or turn Early Hints on at the CDN. If the host has none, add --skip early-hints.',
    ),
  noEarlyHintsFromNginx: () =>
    warning(
      'early-hints',
      'No 103 Early Hints came before the page, and NGINX cannot originate one.',
      "From 1.29 it relays an app's: use `h2split nginx --proxy` with earlyHints: 'http/1.1' in the middleware.",
    ),
  noLink: () => fault('link', 'The page has no Link header.', NEEDS_HINTS),
  nonceBlocksHints: () =>
    fault(
      'link',
      "The page's files are not hinted, as its Content-Security-Policy lets them load only with a nonce.",
      "Allow 'self', or the files' host, without 'strict-dynamic'. An app can use pushMiddleware, whose hints carry the nonce. To keep the policy, add --skip link.",
    ),
  missingHints: (check: Check, urls: string[]) =>
    fault(
      check,
      `These files are not hinted as the page requests them: ${urls.join(', ')}.`,
      SAME_BUILD,
    ),
  needlessHints: (check: Check, urls: string[]) =>
    fault(
      check,
      `These files are hinted, but the route does not load them: ${urls.join(', ')}.`,
      SAME_BUILD,
    ),
  uncompressed: () =>
    fault(
      'compression',
      'The answer is not compressed.',
      'Deploy the .br and .gz files too, and let Accept-Encoding through every proxy.',
    ),
  unlabelled: (encoding: string) =>
    fault(
      'compression',
      `The body is in ${encoding} but has no Content-Encoding, so browsers cannot read it.`,
      "On NGINX before 1.29.3, an add_header line in the printed server block displaces h2split's: remove it, and use `h2split nginx --header`. Elsewhere, find what drops the header.",
    ),
  noBrotli: () =>
    warning(
      'compression',
      'The answer is in gzip, though the build has it in brotli.',
      'Deploy the .br files too, and let "br" through every proxy.',
    ),
  noVary: () =>
    fault(
      'compression',
      'The answer is compressed, but Vary does not name Accept-Encoding.',
      'Add `Vary: Accept-Encoding`, or a shared cache will send it to clients that cannot decode it.',
    ),
  shortLived: () =>
    fault(
      'caching',
      'A hashed file is cached for less than a month.',
      'Send `Cache-Control: public, max-age=31536000, immutable` for hashed files.',
    ),
  staysCached: () =>
    fault(
      'caching',
      'Browsers may keep the answer without asking, though its URL outlasts a deploy.',
      'Send `Cache-Control: no-cache` for pages and for files with no hash.',
    ),
};
