import { once } from 'node:events';
import { isIPv6, type AddressInfo } from 'node:net';
import { originsByPath } from '../hosts/web-server/deployment';
import { userError } from '../manifest/user-error';
import { createPlainServer, createServer } from '../server/create-server';
import { defineCommand, SHARED_FLAGS } from './command';
import { messages, warn } from './messages';
import { parseHeaders } from './parse-headers';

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
    header: SHARED_FLAGS.header,
    proxy: SHARED_FLAGS.proxy,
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
      proxy: values.proxy && Object.fromEntries(originsByPath(values.proxy)),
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

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw userError(messages.invalidPort(text));
  return Number(text);
}
