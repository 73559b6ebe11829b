// Reads the README and docs/. Pages are named from the project's root.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');
const CODE_BLOCK = /^```(\w*)\n(.*?)^```$/gms;
const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const read = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');
const proseOf = (text) => text.replace(CODE_BLOCK, '');

function codeBlocks(text, language) {
  return [...text.matchAll(CODE_BLOCK)].flatMap(([, it, code]) => (it === language ? code : []));
}

/** `{ title, anchor, text }` for each heading. The text ends at the next heading of any level. */
function sectionsOf(page) {
  const text = read(page);
  // A shell's comment looks like a heading.
  const masked = text.replace(CODE_BLOCK, (block) => ' '.repeat(block.length));
  const headings = [...masked.matchAll(/^#+ (.+)$/gm)];
  return headings.map(({ 0: line, 1: title, index }, place) => ({
    title: title.replaceAll('`', ''),
    anchor: title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
    text: text.slice(index + line.length, headings[place + 1]?.index),
  }));
}

function section(page, title) {
  const found = sectionsOf(page).find((it) => it.title === title);
  if (!found) throw new Error(`${page} has no heading "${title}".`);
  return found.text;
}

module.exports = { PAGES, ROOT, codeBlocks, proseOf, read, section, sectionsOf };
