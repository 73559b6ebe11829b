// Does what a reader of the manual does: saves its configs in an app, and types its commands.
const { execFileSync, spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { name: PACKAGE } = require('../../package.json');
const { CLI, ENV } = require('../support/cli');
const { firstMatch } = require('../support/output');
const { createProject } = require('../support/project');
const { ROOT, codeBlocks } = require('./manual');

const APP = {
  'package.json': '{ "private": true }',
  'index.html': '<!doctype html><title>Shop</title><div id="root"></div>',
  'src/about.jsx': 'export const Component = () => <h1>About us</h1>;',
  'src/index.jsx': `
    import { createRoot } from 'react-dom/client';
    import { createBrowserRouter, RouterProvider } from 'react-router';
    const router = createBrowserRouter([
      { path: '/', element: <h1>Home</h1> },
      { path: '/about', lazy: () => import('./about') },
    ]);
    createRoot(document.getElementById('root')).render(<RouterProvider router={router} />);`,
};

// npx must find each command here, and never ask a registry for it.
const env = { ...ENV, npm_config_offline: 'true', npm_config_yes: 'false' };
const running = [];

afterAll(() => running.forEach((child) => child.exitCode === null && process.kill(-child.pid)));

/** A React app with the package installed, and each script of `text` that starts with its name. */
function appWithConfigs(text) {
  const configs = codeBlocks(text, 'js').map((code) => [/^\/\/ (\S+)/.exec(code)[1], code]);
  const dir = createProject({ ...APP, ...Object.fromEntries(configs) });
  fs.mkdirSync(path.join(dir, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(ROOT, path.join(dir, 'node_modules', PACKAGE));
  const bin = `#!/bin/sh\nexec node ${JSON.stringify(CLI)} "$@"\n`;
  fs.writeFileSync(path.join(dir, 'node_modules/.bin/h2split'), bin, { mode: 0o755 });
  return dir;
}

function commandsIn(text) {
  const script = codeBlocks(text, 'sh').join('').replaceAll('\\\n', '');
  return script.match(/^[^#\n].*/gm);
}

/** What the command prints. Throws if it fails. */
function run(cwd, command) {
  try {
    return execFileSync('sh', ['-c', command], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** Starts a server that runs until the file's tests end, and gives the origin that it prints. */
async function start(cwd, command) {
  const child = spawn('sh', ['-c', command], { cwd, env, detached: true });
  running.push(child);
  const [origin] = await firstMatch(child, /https?:\/\/127\.0\.0\.1:\d+/);
  return origin;
}

module.exports = { appWithConfigs, commandsIn, run, start };
