const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Runs a web server in the foreground, on a free port and with a folder of its own. `program` has:
 * - `command(dir)`: the executable and its arguments, and `config(port, dir)`: the text of `config`
 * - `ready` and `problem`: patterns for what it writes to `error.log`
 */
async function startProcess(program, attemptsLeft = 3) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-server-'));
  const file = (name) => path.join(dir, name);
  const port = await freePort();
  const writeConfig = () => fs.writeFileSync(file('config'), program.config(port, dir));
  writeConfig();

  const [command, ...args] = program.command(dir);
  const errorLog = fs.openSync(file('error.log'), 'a');
  const env = { ...process.env, XDG_CONFIG_HOME: dir, XDG_DATA_HOME: dir };
  const child = spawn(command, args, { stdio: ['ignore', 'ignore', errorLog], env });
  fs.closeSync(errorLog);
  await once(child, 'spawn');
  const exited = once(child, 'exit');
  const read = (name) => (fs.existsSync(file(name)) ? fs.readFileSync(file(name), 'utf8') : '');
  const logged = (pattern) => read('error.log').match(pattern) ?? [];
  const close = async () => {
    child.kill(program.signal);
    await exited;
    fs.rmSync(dir, { recursive: true, force: true });
  };

  while (logged(program.ready).length === 0 && child.exitCode === null) await sleep(10);
  if (child.exitCode !== null) {
    const reason = read('error.log');
    await close();
    if (/already in use/.test(reason) && attemptsLeft)
      return startProcess(program, attemptsLeft - 1);
    throw new Error(`${command} did not start:\n${reason}`);
  }

  return {
    port,
    child,
    close,
    logged,
    writeConfig,
    problems: () => logged(program.problem),
    log: () =>
      read('access.log')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
  };
}

module.exports = { freePort, startProcess };
