const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

function hashOf(...parts) {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha1')).digest('hex');
}

function contentsOf(file) {
  if (fs.statSync(file).isFile()) return [fs.readFileSync(file)];
  return fs
    .readdirSync(file)
    .sort()
    .flatMap((name) => [name, ...contentsOf(path.join(file, name))]);
}

module.exports = { contentsOf, hashOf };
