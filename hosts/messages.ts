export const messages = {
  invalidVersion: (version: string) =>
    `"${version}" is not an NGINX version. Write it as \`nginx -v\` prints it, such as 1.26.3.`,
  oldVersion: (version: string, oldest: string) =>
    `NGINX ${version} is too old for this config, which needs ${oldest} or later.`,
  invalidListen: (listen: string) =>
    `"${listen}" is no address to listen on. Write a port, such as 443, or an address and a port, such as 127.0.0.1:8443.`,
  invalidProxy: (proxy: string) =>
    `"${proxy}" is no server to proxy to. Write its scheme, host and port, with no path, such as http://127.0.0.1:3000.`,
  routeTooLong: (path: string) =>
    `The route "${path.slice(0, 60)}…" is too long for an NGINX config. Shorten it, or end it with "*".`,
  needsDollar: (line: string) =>
    `A name holds "$", which NGINX can only write through a variable. Add this line to the http block: ${line}`,
};
