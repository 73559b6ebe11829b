const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { freePort, startProcess } = require('./server-process');

const NGINX = process.env.NGINX_PATH ?? ['/usr/sbin/nginx'].find(fs.existsSync) ?? 'nginx';
const CLI = path.resolve(__dirname, '../../lib/cli/index.js');

function nginxVersion() {
  const { stderr, error } = spawnSync(NGINX, ['-v'], { encoding: 'utf8' });
  if (error) throw new Error(`Cannot run NGINX (${error.message}). Install it, or set NGINX_PATH.`);
  return /\d+\.\d+\.\d+/.exec(stderr)[0];
}

/** What `h2split nginx`, `apache` or `caddy` prints, for the server that the tests run. */
function generateConfig(dist, flags, kind = 'nginx') {
  const version = kind === 'nginx' ? ['--nginx-version', nginxVersion()] : [];
  const args = [CLI, kind, dist, ...version, ...flags];
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e9 });
}

/** `configure(port)` gives the inside of the `http` block. */
async function startNginx(configure) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const nginx = await startProcess({
    command: (dir) => [NGINX, '-p', `${dir}/`, '-c', 'config', '-e', 'error.log'],
    config: (port) => `${process.getuid() === 0 ? 'user root;' : ''}
      daemon off; pid nginx.pid; error_log error.log notice; events {}
      http {
        ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
        log_format requests escape=json
          '{"method":"$request_method","url":"$request_uri","status":$status,'
          '"encoding":"$sent_http_content_encoding","bytes":$body_bytes_sent}';
        access_log access.log requests;
        ${configure(port)}
      }`,
    ready: /start worker process \d/g,
    problem: /\[(warn|error|crit|alert|emerg)\].*/g,
  });

  return {
    ...nginx,
    async reload() {
      const retired = () => nginx.logged(/gracefully shutting down/g).length;
      const before = retired();
      nginx.writeConfig();
      nginx.child.kill('SIGHUP');
      while (retired() === before) {
        if (nginx.logged(/\[emerg\]/g).length > 0) throw new Error(nginx.problems().join('\n'));
        await sleep(10);
      }
    },
  };
}

module.exports = { CLI, NGINX, freePort, generateConfig, nginxVersion, startNginx };
