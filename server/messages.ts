export const messages = {
  noManifest: (caller: string) =>
    `${caller} needs a manifest, as in ${caller}({ manifest: 'dist/push-manifest.json' }).`,
  noFolder: (caller: string) =>
    `${caller} cannot tell where the files of this manifest are. Add dir: 'dist', or give the manifest's path.`,
  keptManifest: (reason: string) => `${reason} The last good manifest stays in use.`,
  keptCertificate: (reason: string) => `${reason} The last good certificate stays in use.`,
  failedUpstream: (origin: string, path: string, reason: string) =>
    `Could not get ${JSON.stringify(path)} from ${origin}: ${reason}`,
  invalidHeader: (header: string) =>
    `${JSON.stringify(header)} is not a header. Write it on one line, in ASCII, as in "X-Frame-Options: DENY".`,
  reservedHeader: (name: string) =>
    `The header ${name} cannot be the same for every response. Leave it to the server.`,
  invalidProxy: (path: string, origin: string) =>
    `Cannot proxy ${JSON.stringify(path)} to ${JSON.stringify(origin)}. Give a path such as /api, and an origin with no path, such as http://127.0.0.1:3000.`,
  noErrorPage: (name: string, dir: string) =>
    `There is no ${name} in ${dir} to use as the 404 page. Name a file within the output folder.`,
  failedRequest: (path: string, reason: string) =>
    `Could not send ${JSON.stringify(path)}: ${reason}`,
  noRoute: (url: string) =>
    `No route of the manifest matches ${JSON.stringify(url)}, so it has no tags. Add it to the plugin's "routes" option, or pass the path of a route.`,
  inlineWithoutCookie:
    'Inlining tells a first visit by a cookie, and would slow every later one without it. Allow the cookie, or turn inlining off.',
  latePolicy:
    'A Content-Security-Policy that was set after push.tags() blocks the code that it inlined, so this route is hinted from now on. Pass the nonce to push.tags(), or set the header before calling it.',
  failedInlining: (path: string, reason: string) =>
    `Could not inline the files of ${JSON.stringify(path)}, so they are hinted: ${reason}`,
  halfCertificate: 'A certificate needs its key, and a key its certificate. Give both, or neither.',
  unreadablePem: (what: string, path: string, reason: string) =>
    `The ${what} ${path} cannot be read: ${reason}.`,
  invalidPem: (what: string, name: string) =>
    `${name} holds no ${what} in PEM form${what === 'key' ? ' without a passphrase' : ''}. Check that the certificate and the key are not swapped.`,
  mismatchedKey: (cert: string, key: string) =>
    `${key} is not the key of ${cert}. Give the key that the certificate was issued for.`,
};
