const { startProcess } = require('./server-process');

const APACHE = process.env.APACHE_PATH ?? '/usr/sbin/apache2';
const MODULE_FOLDER = process.env.APACHE_MODULES ?? '/usr/lib/apache2/modules';

/** No more than the printed configs ask for, so that one that they forget is missed. */
function modulesFor(hosts) {
  const listed = hosts.match(/(?<=It needs the modules )[\w ]+/g).join(' ');
  return [...new Set(`mpm_event authz_core ${listed}`.split(' '))];
}

/** `configure(port)` gives the virtual hosts. Started by root, Apache reads files as `nobody`. */
function startApache(configure) {
  const load = (name) => `LoadModule ${name}_module ${MODULE_FOLDER}/mod_${name}.so`;
  return startProcess({
    command: (dir) => [APACHE, '-d', dir, '-f', 'config', '-DFOREGROUND'],
    config(port) {
      const hosts = configure(port);
      const addresses = new Set(hosts.match(/(?<=<VirtualHost.* )127\.0\.0\.1:\d+/g));
      return `${modulesFor(hosts).map(load).join('\n')}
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
