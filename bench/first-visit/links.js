// A loopback proxy plays each, with TCP's handshake and slow start, and no loss, jitter or DNS.
const LINKS = {
  20: { label: '20 ms, 50 Mbit/s', roundTripMs: 20, bitsPerSecond: 50e6 },
  100: { label: '100 ms, 9 Mbit/s', roundTripMs: 100, bitsPerSecond: 9e6 },
  150: { label: '150 ms, 1.6 Mbit/s', roundTripMs: 150, bitsPerSecond: 1.6e6 },
};
const NO_DELAY = { roundTripMs: 0, bitsPerSecond: Infinity };

module.exports = { LINKS, NO_DELAY };
