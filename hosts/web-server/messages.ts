import { listOf } from '../../manifest/plural';

export const messages = {
  invalidAddress: (text: string) =>
    `"${text}" is no address to listen on. Write a port, such as 443, or an address and a port, such as 127.0.0.1:8443 or [::]:443.`,
  invalidProxy: (text: string) =>
    `"${text}" is no server to proxy to. Write its scheme, host and port, such as http://127.0.0.1:3000, or /api=http://127.0.0.1:3000 for one path.`,
  twoProxies: (path: string) => `--proxy names two servers for ${path}. Drop one.`,
  invalidName: (server: string, name: string) =>
    `"${name}" is no host name for ${server}. Write it as in example.com or *.example.com.`,
  unwritable: (server: string, text: string) =>
    `${JSON.stringify(text)} cannot be written in a config for ${server}. Choose a name with no control character, quote, backslash, brace or wildcard.`,
  unwritableHeader: (server: string, name: string, text: string) =>
    `A config for ${server} cannot hold ${JSON.stringify(text)} in the header ${name}. Write the header without it.`,
  longHeader: (name: string) =>
    `The header ${name} is longer than the 4 kB that NGINX reads as one value. Shorten it.`,
  unevenAddresses:
    'Caddy listens on each port at each address. Give every address of --listen the same ports.',
  routeTooLong: (path: string) =>
    `The route "${path.slice(0, 60)}…" is too long for a server's config, and is left out. Shorten it, or end it with "*".`,
  dataLeftOut: (path: string, templates: string[]) =>
    `The route "${path}" does not hint ${listOf(templates)}: a server's config has no room for so many hints or parameters. The page still requests it.`,
  invalidVersion: (version: string) =>
    `"${version}" is not an NGINX version. Write it as \`nginx -v\` prints it, such as 1.26.3.`,
  oldVersion: (version: string, oldest: string) =>
    `NGINX ${version} is too old for this config, which needs ${oldest} or later.`,
  needsDollar: (line: string) =>
    `A name holds "$", which NGINX can only write through a variable. Add this line to the http block: ${line}`,
  noNonceWithoutMaps:
    "With --include alone, hints cannot carry a proxied page's CSP nonce. If the app sends one, use --part site and --part release.",
  fileLeftOut: (server: string, name: string) =>
    `${JSON.stringify(name)} has a name that a config for ${server} cannot hold, so no route shows it. Rename the file.`,
};
