// What a bundler hands to the last four stages, made without one.
const { toOutputFiles } = require('../../lib/plugin/common/output-files');
const { describeStage, pageFinder } = require('../../lib/plugin/describe');
const { readDocuments, warnOfRelativeUrls } = require('../../lib/plugin/pages');

const findPages = pageFinder(readDocuments);

/**
 * `contents` holds the files by name, in which four hex digits between dots are a hash. The first
 * script is the entry `main`. `routes` lists the lazy files of each path.
 */
function outputOf(contents, routes = {}) {
  const files = toOutputFiles(
    Object.entries(contents).map(([name, text]) => ({
      name,
      hashes: name.match(/(?<=\.)[\da-f]{4}(?=\.)/) ?? [],
      size: Buffer.byteLength(text),
      content: () => Buffer.from(text),
    })),
  );
  const script = Object.keys(contents).find((name) => name.endsWith('.js'));
  const main = {
    name: 'main',
    scripts: [script],
    marks: [script],
    files: [files.get(script)],
    startsFromOwnScript: true,
    sources: () => [],
    prefixes: new Map(),
  };
  return {
    files,
    publicPath: { prefix: '/', floating: true },
    autoPublicPath: true,
    entries: [main],
    routes: Object.entries(routes).map(([path, names]) => ({
      path,
      hash: false,
      entries: ['main'],
      files: names.map((name) => files.get(name)),
    })),
  };
}

/** A `Build` with no cache, which keeps its errors and the codes of its warnings. */
function recordingBuild() {
  const [errors, warnings] = [[], []];
  const log = {
    error: (message) => errors.push(message),
    warn: (code) => warnings.push(code),
    notice() {},
    info() {},
  };
  const cache = () => ({ provide: async (key, etag, compute) => compute() });
  return { errors, warnings, log, cache };
}

function describeOutput(output, { log } = recordingBuild()) {
  return describeStage(findPages, warnOfRelativeUrls)(output, log);
}

module.exports = { describeOutput, findPages, outputOf, recordingBuild };
