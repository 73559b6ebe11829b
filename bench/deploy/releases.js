const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '../..');
const ROUTERS = {
  demo: path.join(ROOT, 'node_modules/react-router'),
  real: path.join(ROOT, 'bench/node_modules/vue-router'),
};
const CHANGES = ['oneLine', 'newImport', 'patch'];

/** The app's router, one patch release back and as it is now. */
function patchOf(app) {
  const newer = ROUTERS[app.name];
  const name = path.basename(newer);
  const older = path.join(ROOT, 'bench/node_modules', `${name}-older`);
  const [from, to] = [older, newer].map((dir) => require(`${dir}/package.json`).version);
  return { name, older, newer, label: `${name} ${from} to ${to}` };
}

/**
 * Builds a first release, then one for each of `CHANGES` on top of it. `build(outputPath, first)`
 * gets the first release's folder for the later ones. Resolves to the folders.
 */
async function buildReleases(app, build) {
  const { name, older, newer } = patchOf(app);
  // Both versions take the same path, as after a real upgrade, so module ids stay the same.
  const install = (source) => {
    const target = path.join(app.context, 'node_modules', name);
    fs.rmSync(target, { recursive: true, force: true });
    fs.cpSync(source, target, { recursive: true });
  };
  const folderOf = (release) => path.join(app.context, 'releases', release);

  install(older);
  await build(folderOf('first'));
  for (const change of CHANGES) {
    const undo = change === 'patch' ? (install(newer), () => install(older)) : app.edit(change);
    await build(folderOf(change), folderOf('first'));
    undo();
  }
  return Object.fromEntries(['first', ...CHANGES].map((release) => [release, folderOf(release)]));
}

module.exports = { CHANGES, buildReleases, patchOf };
