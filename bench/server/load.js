const { execFile, fork } = require('node:child_process');
const { once } = require('node:events');
const { promisify } = require('node:util');
const { testCertificate } = require('../../test/support/servers');

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** `launch` holds options for `fork`. */
async function startContender(name, protocol, dir, launch = { execArgv: ['--expose-gc'] }) {
  const { cert, key } = await testCertificate();
  const settings = JSON.stringify({ name, protocol, dir, cert, key });
  const child = fork(require.resolve('./contender'), [settings], launch);
  child.on('exit', (code) => {
    if (code) throw new Error(`The server "${name}" ended with code ${code}.`);
  });
  const [port] = await once(child, 'message');
  return {
    cert,
    child,
    origin: `${protocol === 'HTTP/2' ? 'https' : 'http'}://127.0.0.1:${port}`,
    async usage(message = 'usage') {
      child.send(message);
      return (await once(child, 'message'))[0];
    },
    stop: () => child.disconnect(),
  };
}

async function h2load(server, { protocol, urls, headers, requests }) {
  const concurrency = protocol === 'HTTP/2' ? ['-c4', '-m8'] : ['-c32', '--h1'];
  const flags = [`-n${requests}`, ...concurrency, ...headers.flatMap((header) => ['-H', header])];
  const before = await server.usage();
  const { stdout } = await promisify(execFile)('h2load', [
    ...flags,
    ...urls.map((url) => server.origin + url),
  ]);
  const after = await server.usage();
  // h2load files a 200 that follows a 103 under 3xx, so the bodies are compared instead.
  if (!stdout.includes(` ${requests} succeeded`)) {
    throw new Error(`Some requests failed:\n${stdout}`);
  }
  return {
    rate: Number(/([\d.]+) req\/s/.exec(stdout)[1]),
    cpu: (after.microseconds - before.microseconds) / requests,
    bytes: Number(/\((\d+)\) data/.exec(stdout)[1]),
  };
}

/** Loads two servers in turn, after a round to warm up, and gives the medians of each. */
async function compare(names, dir, load, rounds) {
  const servers = await Promise.all(names.map((name) => startContender(name, load.protocol, dir)));
  const results = [[], []];
  for (let round = 0; round <= rounds; round++) {
    for (const side of round % 2 ? [0, 1] : [1, 0]) {
      const result = await h2load(servers[side], load);
      if (round > 0) results[side].push(result);
    }
  }
  servers.forEach((server) => server.stop());
  if (results[0][0].bytes !== results[1][0].bytes)
    throw new Error(`${names} sent different bodies.`);
  return results.map((runs) => ({
    rate: median(runs.map(({ rate }) => rate)),
    cpu: median(runs.map(({ cpu }) => cpu)),
  }));
}

module.exports = { compare, h2load, median, startContender };
