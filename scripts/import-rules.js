// The ESLint rules behind the table in eslint.config.js. Unlike no-restricted-imports they resolve a
// path, which tells plugin/split from plugin/bundler/webpack/split, and they also see require().
const fs = require('node:fs');
const path = require('node:path');
const { preProcessFile } = require('typescript');

const ROOT = path.join(__dirname, '..');

const fromRoot = (file) => path.relative(ROOT, file).replaceAll(path.sep, '/');
const isWithin = (file, folder) => `${file}/`.startsWith(`${folder}/`);

/** What a relative request names, from the project's root and without an extension. */
function targetOf(file, request) {
  if (!request.startsWith('.')) return undefined;
  return fromRoot(path.resolve(path.dirname(file), request)).replace(/\.m?[jt]s$/, '');
}

/** Listeners that give `check` every request in a file, and whether it asks only for types. */
function onEachImport(check) {
  const isType = ({ importKind, exportKind }) => (importKind ?? exportKind) === 'type';
  const found = (source, typesOnly) => {
    if (typeof source?.value === 'string') check(source, source.value, typesOnly);
  };
  return {
    'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration': (node) =>
      found(
        node.source,
        isType(node) || (node.specifiers?.length && node.specifiers.every(isType)),
      ),
    TSImportType: (node) => found(node.source, true),
    ImportExpression: (node) => found(node.source, false),
    "CallExpression[callee.name='require']": (node) => found(node.arguments[0], false),
  };
}

const boundaries = {
  meta: {
    schema: false,
    messages: {
      folder: '{{folder}} may not import {{target}}. See docs/architecture.md.',
      typesOnly: '{{folder}} may import only the types of {{target}}. Have its code passed in.',
      package: '{{folder}} may not import {{target}}: {{reason}}.',
    },
  },
  create(context) {
    const [{ folder, code = [], types = [], refuses = [] }] = context.options;
    return onEachImport((node, request, typesOnly) => {
      const target = targetOf(context.filename, request);
      const report = (messageId, reason) =>
        context.report({ node, messageId, data: { folder, target: target ?? request, reason } });
      if (target === undefined) {
        const refusal = refuses.find(({ packages }) => new RegExp(packages).test(request));
        if (refusal && !(typesOnly && refusal.exceptTypes)) report('package', refusal.reason);
        return;
      }
      const isAmong = (folders) => folders.some((other) => isWithin(target, other));
      if (isAmong([folder, ...code])) return;
      if (!isAmong(types)) report('folder');
      else if (!typesOnly) report('typesOnly');
    });
  },
};

/** The two folders, side by side, in which the ways to two files part. */
function siblingsOf(...files) {
  const ways = files.map((file) => file.split('/'));
  const fork = ways[0].findIndex((name, index) => name !== ways[1][index]);
  const siblings = ways.map((way) => way.slice(0, fork + 1).join('/'));
  const isFolder = (name) =>
    fs.statSync(path.join(ROOT, name), { throwIfNoEntry: false })?.isDirectory();
  return fork >= 0 && siblings.every(isFolder) ? siblings : undefined;
}

/** A file in `folder` that imports from `other`. */
function importerIn(folder, other) {
  return fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => /\.m?ts$/.test(name))
    .map((name) => path.join(ROOT, folder, name))
    .find((file) =>
      preProcessFile(fs.readFileSync(file, 'utf8'), true, true).importedFiles.some(({ fileName }) =>
        isWithin(targetOf(file, fileName) ?? '', other),
      ),
    );
}

/** For the subfolders of one row of the table, which says nothing of them. */
const oneWay = {
  meta: {
    schema: false,
    messages: { mutual: '{{own}} and {{other}} would import each other: see {{importer}}.' },
  },
  create(context) {
    const [{ folder }] = context.options;
    return onEachImport((node, request) => {
      const target = targetOf(context.filename, request);
      if (target === undefined || !isWithin(target, folder)) return;
      const [own, other] = siblingsOf(fromRoot(context.filename), target) ?? [];
      const importer = own && importerIn(other, own);
      if (!importer) return;
      const data = { own, other, importer: fromRoot(importer) };
      context.report({ node, messageId: 'mutual', data });
    });
  },
};

module.exports = { rules: { boundaries, 'one-way': oneWay } };
