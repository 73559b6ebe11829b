const { startProcess } = require('./server-process');

const APACHE = process.env.APACHE_PATH ?? '/usr/sbin/apache2';
const MODULE_FOLDER = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';
const MODULES =
  'mpm_event authz_core rewrite headers mime ssl http2 filter deflate proxy proxy_http';

/** `configure(port)` gives the virtual hosts. Started by root, Apache reads files as `nobody`. */
function startApache(configure) {
  const load = (name) => `LoadModule ${name}_module ${MODULE_FOLDER}/mod_${name}.so`;
  return startProcess({
    command: (dir) => [APACHE, '-d', dir, '-f', 'config', '-DFOREGROUND'],
    config(port) {
      const hosts = configure(port);
      const addresses = new Set(hosts.match(/(?<=<VirtualHost.* )127\.0\.0\.1:\d+/g));
      return `${MODULES.split(' ').map(load).join('\n')}
        ${process.getuid() === 0 ? 'User #65534\nGroup #65534' : ''}
        ${[...addresses].map((address) => `Listen ${address}`).join('\n')}
        ServerName localhost
        PidFile pid
        DefaultRuntimeDir .
        TypesConfig /dev/null
        ErrorLog error.log
        CustomLog access.log "{\\"method\\":\\"%m\\",\\"url\\":\\"%U%q\\",\\"status\\":%>s}"
        StartServers 1
        ${hosts}`;
    },
    ready: /resuming normal operations/g,
    problem: /\[\w*:(error|crit|alert|emerg)\].*/g,
  });
}

module.exports = { startApache };
