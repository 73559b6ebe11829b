const { startProcess } = require('./server-process');

const CADDY = process.env.CADDY_PATH ?? 'caddy';

/** `configure(port)` gives the site blocks. Caddy opens no other port, and contacts no authority. */
async function startCaddy(configure) {
  const caddy = await startProcess({
    command: (dir) => [CADDY, 'run', '--adapter', 'caddyfile', '--config', `${dir}/config`],
    config: (port, dir) => `{
        admin off
        auto_https off
        ocsp_stapling off
      }
      ${configure(port).replace('\troute {', `log {\noutput file ${dir}/access.log\n}\n$&`)}`,
    ready: /serving initial configuration/g,
    problem: /"level":"error".*/g,
    // On any other, it waits for its clients to leave.
    signal: 'SIGQUIT',
  });
  const entryOf = ({ request, status }) => ({ method: request.method, url: request.uri, status });
  return { ...caddy, log: () => caddy.log().map(entryOf) };
}

module.exports = { startCaddy };
