import { once } from 'node:events';
import { isIPv6, type AddressInfo } from 'node:net';
import { userError } from '../manifest/user-error';
import { createPlainServer, createServer } from '../server/create-server';
import { defineCommand, SHARED_FLAGS } from './command';
import { messages, warn } from './messages';

export const serve = defineCommand({
  summary: 'Serves a build over HTTP/2, with push, 103 Early Hints and Link headers.',
  operand: '<dir>',
  flags: {
    port: { placeholder: 'N', help: 'The port, or 0 for any free one (default: 8443)' },
    host: { placeholder: 'HOST', help: 'The address to listen on (default: 127.0.0.1)' },
    cert: SHARED_FLAGS.cert,
    key: SHARED_FLAGS.key,
    'no-tls': SHARED_FLAGS['no-tls'],
    base: SHARED_FLAGS.base,
    inline: { help: "Put a route's scripts and styles into the page of a first visit" },
    'no-push': SHARED_FLAGS['no-push'],
    'no-cookie': SHARED_FLAGS['no-cookie'],
    header: {
      placeholder: 'TEXT',
      help: 'A header for every response, as "Name: value"',
      repeats: true,
    },
    proxy: {
      placeholder: '[PATH=]URL',
      help: 'The app that renders the pages, or that answers under PATH',
      repeats: true,
    },
    'not-found': { placeholder: 'FILE', help: 'The 404 page within <dir> (default: 404.html)' },
    health: { placeholder: 'PATH', help: 'A path that always gets a 200' },
    'access-log': { help: 'Print a line for each request' },
  },

  async run(dir, values) {
    const { host = '127.0.0.1', cert, key, base = '', 'no-tls': isPlain } = values;
    const port = parsePort(values.port ?? '8443');
    const options = {
      manifest: dir,
      base,
      push: !values['no-push'],
      cookie: !values['no-cookie'],
      inline: values.inline,
      headers: values.header && parseHeaders(values.header),
      proxy: values.proxy && parseProxies(values.proxy),
      notFound: values['not-found'],
      health: values.health,
      accessLog: values['access-log'] ? (line: string) => console.log(line) : undefined,
    };
    const server = isPlain ? createPlainServer(options) : createServer({ ...options, cert, key });

    await once(server.listen(port, host), 'listening').catch((error) => {
      throw userError(messages.cannotListen(host, port, error));
    });
    // Such as running out of descriptors on one accept, which is no reason to stop.
    server.on('error', (error) => warn(error.message));
    // A second signal finds no listener, and ends the process at once.
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      server.close();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);

    const authority = `${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
    const path = base.replace(/^(?=[^/])/, '/');
    console.log(messages.serving(dir, `${isPlain ? 'http' : 'https'}://${authority}${path}`));
    if (!isPlain && !cert) warn(messages.developmentCertificate);
  },
});

function parseHeaders(texts: string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const text of texts) {
    const [, name, value] = /^\s*([^:]+?)\s*:\s*(.*?)\s*$/s.exec(text) ?? [];
    if (!name) throw userError(messages.invalidHeader(text));
    const key = name.toLowerCase();
    headers.set(key, headers.has(key) ? `${headers.get(key)}, ${value}` : value!);
  }
  return Object.fromEntries(headers);
}

function parseProxies(texts: string[]): Record<string, string> {
  const origins = new Map<string, string>();
  for (const text of texts) {
    const [, path = '/', origin] = /^(?:([^=]+?)\/*=)?(.*)$/s.exec(text)!;
    if ((origins.get(path) ?? origin) !== origin) throw userError(messages.repeatedProxy(path));
    origins.set(path, origin!);
  }
  return Object.fromEntries(origins);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw userError(messages.invalidPort(text));
  return Number(text);
}
