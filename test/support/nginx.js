const { execFileSync, spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

const NGINX = process.env.NGINX_PATH ?? ['/usr/sbin/nginx'].find(fs.existsSync) ?? 'nginx';
const CLI = path.resolve(__dirname, '../../lib/cli/index.js');

function nginxVersion() {
  const { stderr, error } = spawnSync(NGINX, ['-v'], { encoding: 'utf8' });
  if (error) throw new Error(`Cannot run NGINX (${error.message}). Install it, or set NGINX_PATH.`);
  return /\d+\.\d+\.\d+/.exec(stderr)[0];
}

/** What `h2split nginx` prints for the NGINX that the tests run. */
function generateConfig(dist, flags) {
  const args = [CLI, 'nginx', dist, '--nginx-version', nginxVersion(), ...flags];
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e9 });
}

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs NGINX in the foreground. `configure(port)` gives the inside of its `http` block. */
async function startNginx(configure, attemptsLeft = 3) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-nginx-'));
  const file = (name) => path.join(dir, name);
  const port = await freePort();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const writeConfig = () =>
    fs.writeFileSync(
      file('nginx.conf'),
      `${process.getuid() === 0 ? 'user root;' : ''}
      daemon off; pid nginx.pid; error_log error.log notice; events {}
      http {
        ${temporary.map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
        log_format requests escape=json
          '{"method":"$request_method","url":"$request_uri","status":$status,'
          '"encoding":"$sent_http_content_encoding","bytes":$body_bytes_sent}';
        access_log access.log requests;
        ${configure(port)}
      }`,
    );
  writeConfig();

  const args = ['-p', `${dir}/`, '-c', 'nginx.conf', '-e', 'error.log'];
  const child = spawn(NGINX, args, { stdio: 'ignore' });
  const exited = once(child, 'exit');
  const read = (name) => (fs.existsSync(file(name)) ? fs.readFileSync(file(name), 'utf8') : '');
  const logged = (pattern) => read('error.log').match(pattern) ?? [];
  const problems = () => logged(/\[(warn|error|crit|alert|emerg)\].*/g);
  const close = async () => {
    child.kill();
    await exited;
    fs.rmSync(dir, { recursive: true, force: true });
  };

  while (logged(/start worker process \d/g).length === 0 && child.exitCode === null)
    await sleep(10);
  if (child.exitCode !== null) {
    const reason = problems().join('\n');
    await close();
    if (/already in use/.test(reason) && attemptsLeft)
      return startNginx(configure, attemptsLeft - 1);
    throw new Error(`NGINX did not start:\n${reason}`);
  }

  return {
    port,
    problems,
    close,
    log: () =>
      read('access.log')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    async reload() {
      const retired = () => logged(/gracefully shutting down/g).length;
      const before = retired();
      writeConfig();
      child.kill('SIGHUP');
      while (retired() === before) {
        if (logged(/\[emerg\]/g).length > 0) throw new Error(problems().join('\n'));
        await sleep(10);
      }
    },
  };
}

module.exports = { CLI, freePort, generateConfig, nginxVersion, startNginx };
