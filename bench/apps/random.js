/** Seeded choices, from a 32-bit linear congruential generator. */
function seeded(seed) {
  let state = seed;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const between = (low, high) => low + Math.floor(next() * (high - low + 1));
  /** By Zipf's law: the item of rank n comes up about 1/n as often as the first. */
  const popular = (items) => items[Math.floor((items.length + 1) ** next()) - 1];

  return {
    between,
    popular,
    chance: (probability) => next() < probability,
    severalPopular: (items, count) =>
      items.length === 0 ? [] : [...new Set(Array.from({ length: count }, () => popular(items)))],
    /** Up to `count` different items, in their original order. */
    sample(items, count) {
      const rest = [...items];
      while (rest.length > count) rest.splice(between(0, rest.length - 1), 1);
      return rest;
    },
  };
}

module.exports = { seeded };
