// Stands in for Twig's encore_entry_link_tags() and encore_entry_script_tags().
const fs = require('node:fs');
const { entrypoints, integrity } = require('./public/build/entrypoints.json');

function hashOf(url) {
  if (!integrity[url]) throw new Error(`entrypoints.json has no integrity hash for ${url}.`);
  return integrity[url];
}

const { css, js } = entrypoints.app;
const tags = [
  ...css.map((url) => `<link rel="stylesheet" href="${url}" integrity="${hashOf(url)}">`),
  ...js.map((url) => `<script src="${url}" defer integrity="${hashOf(url)}"></script>`),
];

fs.writeFileSync(
  'public/build/index.html',
  `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>Sales</title>${tags.join('')}</head>
<body><div id="app"></div></body>
</html>`,
);
