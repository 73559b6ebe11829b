const { formatTable } = require('../../../lib/plugin/report/table');

test('of 500 routes it shows the ten largest', () => {
  const costs = Array.from({ length: 500 }, (_, i) => ({ label: `/${i}`, files: [], bytes: i }));
  const lines = formatTable(costs, 'Brotli').split('\n');
  expect(lines).toHaveLength(12);
  expect(lines[1]).toMatch(/^\/499 /);
  expect(lines[11]).toBe('and 490 more routes, from 0 B to 489 B');
});
