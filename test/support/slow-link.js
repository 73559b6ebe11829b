const { once } = require('node:events');
const net = require('node:net');

// Four packets. A read can hold 64 kB, whose first bytes must not wait for its last.
const BURST_BYTES = 4 * 1460;

/** A loopback TCP proxy in front of `port`, with a round-trip time and one shared bandwidth. */
async function slowLink(port, { roundTripMs = 100, bitsPerSecond = 9e6 } = {}) {
  const sockets = new Set();
  const [up, down] = [{ freeAt: 0 }, { freeAt: 0 }];

  function relay(from, to, wire, notBefore) {
    let queue = Promise.resolve();
    const deliver = (bytes, action) => {
      wire.freeAt = Math.max(wire.freeAt, performance.now()) + (bytes * 8000) / bitsPerSecond;
      const due = Math.max(wire.freeAt, notBefore) + roundTripMs / 2;
      queue = queue.then(() => until(due)).then(action);
    };
    sockets.add(from.setNoDelay());
    from.on('data', (data) => {
      for (let start = 0; start < data.length; start += BURST_BYTES) {
        const burst = data.subarray(start, start + BURST_BYTES);
        deliver(burst.length, () => to.writable && to.write(burst));
      }
    });
    from.on('close', () => deliver(0, () => to.end()));
    from.on('error', () => to.destroy());
  }

  const server = net.createServer((client) => {
    const upstream = net.connect(port, '127.0.0.1');
    // TCP's handshake takes a round trip, which loopback would give away.
    relay(client, upstream, up, performance.now() + roundTripMs);
    relay(upstream, client, down, 0);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: server.address().port,
    close() {
      server.close();
      sockets.forEach((socket) => socket.destroy());
    },
  };
}

function until(time) {
  const wait = time - performance.now();
  return wait > 0 ? new Promise((resolve) => setTimeout(resolve, wait)) : undefined;
}

module.exports = { slowLink };
