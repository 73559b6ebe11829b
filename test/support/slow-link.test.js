const { randomBytes } = require('node:crypto');
const { once } = require('node:events');
const net = require('node:net');
const { buffer } = require('node:stream/consumers');
const { createSender, createWire, slowLink } = require('./slow-link');

describe('on a clock that the test moves', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  /** Sends `bytes` at once, and returns a function that gives how many have arrived. */
  function transfer(wire, bytes, opensAt) {
    let arrived = 0;
    createSender(wire, (burst) => (arrived += burst.length), opensAt)(Buffer.alloc(bytes));
    return () => arrived;
  }

  function readAt(times, read) {
    return times.map((time) => (jest.advanceTimersByTime(time - performance.now()), read()));
  }

  const wideWire = () => createWire({ roundTripMs: 100, bitsPerSecond: Infinity });

  test('the first flight is 14,600 bytes, and each round trip doubles it', () => {
    const arrived = transfer(wideWire(), 200_000);
    expect(readAt([49, 50, 149, 150, 250, 350], arrived)).toEqual([
      0, 14_600, 14_600, 43_800, 102_200, 200_000,
    ]);
  });

  test('nothing is sent before the handshake ends', () => {
    expect(readAt([149, 150], transfer(wideWire(), 1, 100))).toEqual([0, 1]);
  });

  test('a later response has the window that earlier ones opened', () => {
    let arrived = 0;
    const send = createSender(wideWire(), (burst) => (arrived += burst.length));
    send(Buffer.alloc(1000));
    jest.advanceTimersByTime(500);
    send(Buffer.alloc(100_000));
    expect(readAt([549, 550], () => arrived - 1000)).toEqual([0, 15_600]);
  });

  test('connections have a window each, and share the bandwidth', () => {
    // A first window takes 100 ms on this wire.
    const wire = createWire({ roundTripMs: 1000, bitsPerSecond: 14_600 * 80 });
    const [first, second] = [transfer(wire, 50_000), transfer(wire, 50_000)];
    expect(readAt([600, 700, 1500], () => first() + second())).toEqual([14_600, 29_200, 29_200]);
  });
});

test('the proxy passes every byte in order, after the round trips that they need', async () => {
  const body = randomBytes(100_000);
  const server = net.createServer((socket) => socket.once('data', () => socket.end(body)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const link = await slowLink(server.address().port, { roundTripMs: 40, bitsPerSecond: 1e9 });
  try {
    const start = performance.now();
    const client = net.connect(link.port, '127.0.0.1');
    client.write('request');
    expect((await buffer(client)).equals(body)).toBe(true);
    // The handshake and three flights make four. A slow machine can only add to that.
    expect(performance.now() - start).toBeGreaterThan(3.5 * 40);
  } finally {
    link.close();
    server.close();
  }
});
