const { spliceText } = require('../../../lib/plugin/common/splice');
const { minifyScript } = require('../../../lib/plugin/minify');
const { hasScriptAfter, placeBlockingScript } = require('../../../lib/plugin/pages/script-order');
const { arrivalCode, startCode } = require('../../../lib/plugin/runtime/start');
const { transpileStage } = require('../../../lib/plugin/transpile');

const TOOLS = { startCode, arrivalCode, minifyScript, hasScriptAfter, placeBlockingScript };
const PROJECT = { context: '/app', target: [], pluginNames: [] };
const NO_CACHE = {
  get: async () => undefined,
  set: async () => {},
  provide: async (key, etag, compute) => compute(),
};

/** Runs the stage on one entry, `js/main.js`, whose text is that of `/app/src/index.js`. */
async function transpileEntry(code, options, { canWait = true, imports = [] } = {}) {
  const entry = { chunks: ['main'], parents: [] };
  const script = {
    name: 'js/main.js',
    content: { text: () => code, map: () => undefined },
    chunk: { id: 'main', groups: [entry] },
    runtime: { chunks: new Set(['main']), entries: [entry], canWait },
    isModule: false,
    hot: false,
  };
  const bundle = {
    scripts: [script],
    entries: new Map([['main', entry]]),
    sourceMaps: false,
    minimize: false,
    realContentHash: true,
    modulePathsOf: () => imports,
    sourceFilesOf: () => [{ path: '/app/src/index.js', code }],
    onProgress() {},
  };
  const warnings = [];
  const log = { warn: (code, message) => warnings.push({ code, message }) };
  const transpiler = transpileStage(options, TOOLS)(PROJECT);
  const result = await transpiler.transpile(bundle, { log, cache: () => NO_CACHE });
  const edits = result.edits
    .get(script.name)
    .toSorted((a, b) => a.start - b.start || a.end - b.end);
  return { ...result, warnings, code: spliceText(code, edits) };
}

module.exports = { PROJECT, TOOLS, transpileEntry };
