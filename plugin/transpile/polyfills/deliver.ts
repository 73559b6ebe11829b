import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Chunk, Compilation, Entrypoint } from 'webpack';
import { withoutQuery } from '../../../manifest/url-path';
import { editPages, pagesOf, publicPathOf } from '../../bundler/webpack/start';
import { minifyScript } from '../../minify/script';
import { hasScriptAfter, placeBlockingScript } from '../../pages/script-order';
import { arrivalCode, startCode, type PolyfillGate } from '../../runtime/start';
import { PLUGIN_NAME, type AssetRole } from '../../bundler/webpack/diagnostics';
import { declaration } from '../lower/lower-files';
import { digest, type Settings } from '../lower/lower-units';
import { CORE_JS_VERSION, bundlePolyfills } from './bundle';
import { featureTest } from './feature-tests';
import type { Need } from './plan';
import { inRunningOrder } from './select';

const LICENCE = `/*! core-js ${CORE_JS_VERSION} | (c) Denis Pushkarev | MIT License */\n`;

export interface Delivery {
  modules: string[];
  gates: Map<Chunk, PolyfillGate>;
}

interface Script {
  name: string;
  hash: string;
  code: string;
}

/** Runtimes that wait for the same file. */
interface Group {
  needs: Need[];
  script: Script;
  gate: PolyfillGate;
  settings: Settings;
}

/** Gives the function that puts the polyfills where each runtime gets them before its code runs. */
export function deliverPolyfills(
  compilation: Compilation,
  always: boolean,
): (needs: Need[], settings: Settings) => Promise<Delivery> {
  const { PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE, PROCESS_ASSETS_STAGE_ANALYSE } =
    compilation.compiler.webpack.Compilation;
  const { processAssets } = compilation.hooks;
  const groups: Group[] = [];

  const oncePagesExist = { name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_OPTIMIZE_INLINE + 1 };
  processAssets.tapPromise(oncePagesExist, async () => {
    for (const group of groups) await blockPages(compilation, group);
  });
  // After Workbox has listed the files to precache, as a current browser never loads this one.
  processAssets.tap({ name: PLUGIN_NAME, stage: PROCESS_ASSETS_STAGE_ANALYSE }, () => {
    for (const { script } of groups) emitScript(compilation, script, { conditional: true });
  });

  return async (needs, settings) => {
    // Corner-case patches alone are not worth a file: every browser would pass their test.
    const isWorthy = ({ modules }: Need): boolean =>
      always ? modules.length > 0 : Boolean(featureTest(modules));
    for (const need of needs.filter((it) => !it.canWait && isWorthy(it))) {
      await embed(need, always, settings);
    }
    for (const members of groupNeeds(compilation, needs).filter((it) => it.some(isWorthy))) {
      const modules = inRunningOrder(members.filter(isWorthy).flatMap((need) => need.modules));
      const script = await polyfillScript(compilation, modules, members[0]!, settings);
      const test = always ? undefined : featureTest(modules);
      const gate = { name: script.name, sha256: sha256(script.code), test };
      groups.push({ needs: members, script, gate, settings });
      if (always) putFirst(compilation, script, pageEntriesOf(members));
    }
    return {
      modules: inRunningOrder(needs.filter(isWorthy).flatMap(({ modules }) => modules)),
      gates: new Map(groups.flatMap((it) => it.needs.map((need) => [need.runtime.chunk, it.gate]))),
    };
  };
}

/**
 * Entries share a file and a test, so that on one page they get each polyfill once and keep their
 * order. That takes real content hashes, since one entry's code then changes another's file.
 */
function groupNeeds({ options }: Compilation, needs: Need[]): Need[][] {
  const waiting = needs.filter(({ canWait }) => canWait);
  const { realContentHash } = options.optimization;
  const together = waiting.filter((need) => realContentHash && pageEntriesOf([need]).length > 0);
  return [together, ...waiting.filter((need) => !together.includes(need)).map((need) => [need])];
}

function pageEntriesOf(needs: Need[]): Entrypoint[] {
  return needs.flatMap(({ entries }) => entries.filter((entry) => entry.isInitial()));
}

async function embed(
  { runtime, modules }: Need,
  always: boolean,
  { cache, fingerprint }: Settings,
): Promise<void> {
  const { shell } = runtime.cut;
  const { top = 0, shadowed = [] } = runtime.results.get(shell) ?? {};
  const bundle = await cache.providePromise(
    `embedded|${runtime.chunk.id}`,
    digest(fingerprint, ...modules),
    () => bundlePolyfills(modules),
  );
  const skip = always ? '' : `try { if (${featureTest(modules)}) return; } catch (error) {}\n`;
  // In a module, the entry's own declarations are in scope, and may hide globals.
  const hidden = shell.kind === 'module' ? shadowed : [];
  const code = `${LICENCE}(function (${hidden}) {\n${skip}${bundle}})(${hidden.map((name) => `globalThis.${name}`)});`;
  const afterHashbang = /^(#!.*\n)?/.exec(runtime.source.source().toString())?.[0].length ?? 0;
  runtime.edits.unshift(declaration(shell.kind === 'bootstrap' ? afterHashbang : top, code));
}

async function polyfillScript(
  compilation: Compilation,
  modules: string[],
  neighbour: Need,
  settings: Settings,
): Promise<Script> {
  const key = `polyfills|${neighbour.runtime.chunk.id}`;
  const bundle = (): string => bundlePolyfills(modules);
  const code = await minified(compilation, settings, key, modules.join(), bundle);
  const script = scriptBeside(neighbour, 'polyfills', LICENCE + code);
  return { ...script, code: script.code + arrivalCode(script.name) };
}

/**
 * Nothing but a script that holds the parser can keep a page's own deferred scripts behind an entry
 * that waits. So such a page gets the test as one, and with `'always'` every page the polyfills.
 */
async function blockPages(compilation: Compilation, group: Group): Promise<void> {
  const { needs, gate, settings } = group;
  const [first] = needs as [Need];
  const before = pageEntriesOf(needs).flatMap((entry) => entry.getFiles());
  const entryFiles = [...compilation.entrypoints.values()].flatMap((entry) => entry.getFiles());
  const place = (html: string, { name, code }: Script): string =>
    placeBlockingScript(html, { file: name, integrity: `sha256-${sha256(code)}`, before });
  if (!gate.test) return editPages(compilation, (html) => place(html, group.script));

  const mustBlock = (html: string): boolean => hasScriptAfter(html, entryFiles);
  if (compilation.outputOptions.trustedTypes || !pagesOf(compilation).some(mustBlock)) return;
  const start = startCode({
    runtime: posix.join(posix.dirname(gate.name), 'feature-test.'),
    publicPath: publicPathOf(compilation, first.runtime.chunk),
    trustedTypes: false,
    polyfills: gate,
  });
  const source = `${start}([], function () {});`;
  const code = await minified(compilation, settings, 'feature-test', source, () => source);
  const script = scriptBeside(first, 'feature-test', code);
  emitScript(compilation, script, { blocking: true });
  editPages(compilation, (html) => (mustBlock(html) ? place(html, script) : html));
}

function minified(
  { options }: Compilation,
  { cache, fingerprint }: Settings,
  name: string,
  version: string,
  code: () => string,
): Promise<string> {
  const { minimize } = options.optimization;
  return cache.providePromise(name, digest(fingerprint, version, `${minimize}`), async () =>
    minimize ? (await minifyScript(code(), { ecma: 5 })).code : code(),
  );
}

function scriptBeside({ runtime }: Need, stem: string, code: string): Script {
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 8);
  const name = posix.join(posix.dirname(withoutQuery(runtime.name)), `${stem}.${hash}.js`);
  return { name, hash, code };
}

/** In a chunk of its own, as webpack and its plugins take a chunk to have one script. */
function putFirst(compilation: Compilation, script: Script, entries: Entrypoint[]): void {
  if (entries.length === 0) return;
  const { compiler, chunkGraph } = compilation;
  emitScript(compilation, script, { blocking: true });
  const chunk = new compiler.webpack.Chunk();
  chunk.id = `h2split-polyfills-${script.hash}`;
  chunk.ids = [chunk.id];
  chunk.files.add(script.name);
  compiler.webpack.ChunkGraph.setChunkGraphForChunk(chunk, chunkGraph);
  for (const entry of entries) if (entry.unshiftChunk(chunk)) chunk.addGroup(entry);
}

function emitScript(compilation: Compilation, { name, hash, code }: Script, role: AssetRole): void {
  if (compilation.getAsset(name)) return;
  const { optimize, sources } = compilation.compiler.webpack;
  // Integrity values are taken of these bytes, so neither a minimizer nor a new name may alter them.
  const info = { minimized: true, h2split: role, immutable: true, contenthash: hash };
  optimize.RealContentHashPlugin.getCompilationHooks(compilation).updateHash.tap(
    PLUGIN_NAME,
    (_, old) => (old === hash ? hash : undefined),
  );
  compilation.emitAsset(name, new sources.RawSource(code), info);
}

function sha256(code: string): string {
  return createHash('sha256').update(code).digest('base64');
}
