const fs = require('node:fs');
const path = require('node:path');
const { brotliCompressSync } = require('node:zlib');
const { hashOf } = require('../hash');
const { cached } = require('./cache');

/** A built file. Its `id` changes with its name or its bytes; `bytes` is by brotli at level 11. */
async function describeFile(dir, name) {
  const content = fs.readFileSync(path.join(dir, name));
  const bytes = await cached(['brotli', content], () => brotliCompressSync(content).length);
  return { name, id: hashOf(name, content).slice(0, 12), bytes };
}

const isScript = ({ name }) => /\.m?js$/.test(name);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const bytesOf = (files) => sum(files.map(({ bytes }) => bytes));

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

module.exports = { bytesOf, describeFile, isScript, mean, median };
