const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');
const SCRATCH = path.join(ROOT, '.tmp');
const made = [];

afterAll(() => made.forEach((dir) => fs.rmSync(dir, { recursive: true, force: true })));

/** A folder with these files. It lies inside the checkout, so that it finds node_modules. */
function createProject(files = {}) {
  fs.mkdirSync(SCRATCH, { recursive: true });
  const dir = fs.mkdtempSync(path.join(SCRATCH, 'project-'));
  made.push(dir);
  writeFiles(dir, files);
  return dir;
}

/** A folder that any user can read, as Apache must once it has left root. */
function createPublicFolder() {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'h2split-site-'));
  made.push(dir);
  fs.chmodSync(dir, 0o755);
  return dir;
}

function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), content);
  }
}

module.exports = { ROOT, createProject, createPublicFolder, writeFiles };
