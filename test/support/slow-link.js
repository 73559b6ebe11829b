const { once } = require('node:events');
const net = require('node:net');

const PACKET_BYTES = 1460;
const FIRST_WINDOW_BYTES = 10 * PACKET_BYTES;
// A receiver acknowledges every second packet.
const BURST_BYTES = 2 * PACKET_BYTES;

/** One direction of a link, which all its connections share. */
function createWire({ roundTripMs, bitsPerSecond }) {
  let freeAt = 0;
  return {
    roundTripMs,
    /** When `bytes` that are sent at `time` reach the far end. */
    carry(bytes, time) {
      freeAt = Math.max(freeAt, time) + (bytes * 8000) / bitsPerSecond;
      return freeAt + roundTripMs / 2;
    },
  };
}

/**
 * One direction of a TCP connection in slow start, which never loses a packet. It returns
 * `send(data)`, and calls `deliver` with each piece as it arrives. `null` stands for the end.
 */
function createSender(wire, deliver, opensAt = 0) {
  const [waiting, travelling] = [[], []];
  let room = FIRST_WINDOW_BYTES;

  // `time` is the model's, so that a late timer does not delay all that follows it.
  function sendWhatFits(time) {
    while (waiting.length > 0 && room > 0) {
      const data = waiting.shift();
      const burst = data && data.subarray(0, Math.min(room, BURST_BYTES));
      const bytes = burst?.length ?? 0;
      if (bytes < data?.length) waiting.unshift(data.subarray(bytes));
      room -= bytes;
      travelling.push(burst);

      const arrivesAt = wire.carry(bytes, Math.max(time, opensAt));
      const acknowledgedAt = arrivesAt + wire.roundTripMs / 2;
      // Timers that are due together may fire in any order, and bytes may not.
      at(arrivesAt, () => deliver(travelling.shift()));
      at(acknowledgedAt, () => {
        // These bytes leave the window, and it grows by as many.
        room += 2 * bytes;
        sendWhatFits(Math.max(acknowledgedAt, queuedAt));
      });
    }
  }

  let queuedAt = 0;
  return (data) => {
    queuedAt = performance.now();
    waiting.push(data);
    sendWhatFits(queuedAt);
  };
}

function at(time, action) {
  setTimeout(action, Math.max(0, Math.round(time - performance.now()))).unref();
}

/** A loopback proxy in front of `port`, with TCP's handshake and slow start and one bandwidth. */
async function slowLink(port, { roundTripMs = 100, bitsPerSecond = 9e6 } = {}) {
  const sockets = new Set();
  const up = createWire({ roundTripMs, bitsPerSecond });
  const down = createWire({ roundTripMs, bitsPerSecond });
  let lastDeliveryAt = performance.now();

  function relay(from, to, wire, opensAt) {
    const deliver = (burst) => {
      if (!to.writable) return;
      lastDeliveryAt = performance.now();
      if (burst) to.write(burst);
      else to.end();
    };
    const send = createSender(wire, deliver, opensAt);
    sockets.add(from.setNoDelay());
    from.on('data', send);
    from.on('close', () => (sockets.delete(from), send(null)));
    from.on('error', () => to.destroy());
  }

  const server = net.createServer((client) => {
    const upstream = net.connect(port, '127.0.0.1');
    // The handshake takes a round trip, which loopback would give away.
    relay(client, upstream, up, performance.now() + roundTripMs);
    relay(upstream, client, down);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const disconnect = () => sockets.forEach((socket) => socket.destroy());
  return {
    port: server.address().port,
    /** How long it is since anything arrived at either end. */
    silentMs: () => performance.now() - lastDeliveryAt,
    /** Drops the open connections, so that the next request starts from a handshake. */
    disconnect,
    close() {
      server.close();
      disconnect();
    },
  };
}

module.exports = { createSender, createWire, slowLink };
