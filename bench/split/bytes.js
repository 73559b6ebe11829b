const { launchChromium } = require('../../test/support/browser');
const { seeded } = require('../apps/random');
const { SIDES } = require('../sides');
const { cached, inputsOf } = require('./cache');
const { measureFloor } = require('./floor');
const { measureEdit, measureVisits } = require('./measure');

const EDITS = ['oneLine', 'newImport'];

/** Each route's floor takes a build of its own, so the large apps use a sample. */
function sampleOf(app) {
  return seeded(1).sample(app.routes, app.name === 'real' ? 6 : 12);
}

/** With `quick`, cold visits cover only the sample, and no edit is made. */
async function measureBytes(original, { sides, quick }) {
  const app = original.copy('split');
  const inputs = inputsOf(app);
  const sample = sampleOf(app);
  const visited = quick ? sample : app.routes;

  function step(name, what, compute) {
    const announced = () => (console.error(`${app.name}: ${name}, ${what}`), compute());
    return name === 'ours' ? announced() : cached([inputs, name, what], announced);
  }

  const floor = {
    cold: {},
    tour: await step('floor', 'tour', () => measureFloor(app, app.routes)),
  };
  for (const route of sample) {
    floor.cold[route.path] = await step('floor', route.path, () => measureFloor(app, [route]));
  }

  const results = [];
  const browser = await launchChromium();
  try {
    for (const name of sides) {
      const setup = { browser, app, side: SIDES[name] };
      const visits = await step(name, `${visited.length} routes`, () =>
        measureVisits(setup, visited),
      );
      const edits = {};
      for (const kind of quick ? [] : EDITS) {
        edits[kind] = await step(name, kind, () => measureEdit(setup, kind));
      }
      results.push({ name, ...SIDES[name], ...visits, edits });
    }
  } finally {
    await browser.close();
  }
  return { floor, results };
}

module.exports = { measureBytes };
