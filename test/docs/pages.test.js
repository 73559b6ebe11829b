const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { version } = require('../../package.json');
const { PAGES, ROOT, proseOf, read, sectionsOf } = require('./manual');

/** The links within the project, as `{ file, anchor }` from its root. */
function linksOf(page) {
  return [...proseOf(read(page)).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, file, anchor]) => ({
      file: file ? path.posix.join(path.posix.dirname(page), file) : page,
      anchor,
    }),
  );
}

function leadsSomewhere({ file, anchor }) {
  if (!fs.existsSync(path.join(ROOT, file))) return false;
  return anchor === undefined || sectionsOf(file).some((it) => it.anchor === anchor);
}

test.each(PAGES)('every link of %s leads somewhere', (page) => {
  expect(linksOf(page).filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test('the README leads to every page', () => {
  const linked = linksOf('README.md').map(({ file }) => file);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

test('every page that the code names exists', () => {
  const folders = ['browser', 'cli', 'hosts', 'loaders', 'manifest', 'plugin', 'scripts', 'server'];
  const named = execFileSync('grep', ['-rhoE', 'docs/[a-z-]+\\.md(#[a-z0-9-]+)?', ...folders], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  const links = [...named.matchAll(/^(.+?)(?:#(.+))?$/gm)].map(([, file, anchor]) => ({
    file,
    anchor,
  }));
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test("the tarballs have the package's version", () => {
  const versions = PAGES.flatMap((page) => read(page).match(/[\d.]+(?=\.tgz)/g) ?? []);
  expect(new Set(versions)).toEqual(new Set([version]));
});

test('the manual has at most 10,000 words outside code blocks', () => {
  // As `wc -w` counts, so the bars of a table count too.
  const words = PAGES.flatMap((page) => proseOf(read(page)).match(/\S+/g));
  expect(words.length).toBeLessThanOrEqual(10_000);
});
