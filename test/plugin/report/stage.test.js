const fs = require('node:fs');
const { OutputFolder } = require('../../../lib/plugin/release/output-folder');
const { reportStage } = require('../../../lib/plugin/report');
const { describeOutput, outputOf, recordingBuild } = require('../output');
const { createProject } = require('../../support/project');

const MODULES = {
  inFile: () => [
    { name: './src/index.js', source: `/* ${'a long comment '.repeat(50)} */\nrun();` },
    { name: './node_modules/plotter/index.js', size: 18 },
  ],
  all: () => [{ name: './src/index.js', imports: ['./node_modules/plotter/index.js'] }],
  rootsOf: () => ['./src/index.js'],
  routes: () => [],
  decisions: () => [],
  polyfills: () => [],
};

/** Every file counts as 400 bytes. */
async function measure(options, mode = { production: true }) {
  const stage = reportStage(options, async (_, files) => new Map(files.map((f) => [f.name, 400])));
  const build = recordingBuild();
  const input = {
    description: describeOutput(outputOf({ 'main.js': 'run()' })),
    release: { compressed: true },
    modules: MODULES,
    folder: new OutputFolder(createProject(), fs.promises),
    reportName: stage.reportName,
    ...mode,
  };
  return { stage, ...build, ...input, ...(await stage.measure(build, input)) };
}

test('a route over its budget fails the build, which names its largest packages', async () => {
  const { table, errors } = await measure({ budget: 300 });
  expect(table).toMatch(/\n\/ +1 +400 B +300 B$/);
  expect(errors).toEqual([expect.stringMatching(/100 B over[^]*plotter 300 B, your code 100 B/)]);
});

test('a development build has no table and no budget', async () => {
  const { table, errors } = await measure({ budget: 300 }, { development: true });
  expect([table, errors]).toEqual([undefined, []]);
});

test('the report is private, and names no file of the plugin', async () => {
  const { stage, report, folder, log, description } = await measure({ report: 'r.html' });
  await stage.write(report, folder, { failed: false }, log);
  const html = String(await folder.read('r.html'));
  expect(description.manifest.private).toEqual(['r.html']);
  expect(html).toContain('./node_modules/plotter/index.js');
  expect(html).not.toMatch(/client\/|byte-size/);
});

test('the report may not take the name of a file of the build', async () => {
  const { report, errors } = await measure({ report: 'main.js' });
  expect(report).toBeUndefined();
  expect(errors).toEqual([expect.stringContaining('has a file of that name')]);
});
