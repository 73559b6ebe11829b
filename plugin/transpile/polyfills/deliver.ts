import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { AssetInfo, Compilation, Entrypoint } from 'webpack';
import { minifyScript } from '../../minify/script';
import { PLUGIN_NAME, type AssetRole } from '../../stage';
import { declaration } from '../lower/lower-files';
import { digest, type Settings } from '../lower/lower-units';
import { CORE_JS_VERSION, bundlePolyfills } from './bundle';
import { featureTest } from './feature-tests';
import { gateScript } from './gate';
import type { BlockingScript } from './pages';
import { isHashed, type Need } from './plan';
import { inRunningOrder } from './select';

const LICENCE = `/*! core-js ${CORE_JS_VERSION} | (c) Denis Pushkarev | MIT License */\n`;

export interface Delivery {
  modules: string[];
  blocking?: BlockingScript;
}

/** Puts the polyfills where each runtime gets them before its code runs. */
export async function deliverPolyfills(
  compilation: Compilation,
  needs: Need[],
  always: boolean,
  settings: Settings,
): Promise<Delivery> {
  // Corner-case patches alone are not worth a file: every browser would pass their test.
  const worthy = needs.filter(({ modules }) =>
    always ? modules.length > 0 : featureTest(modules),
  );
  const [ofPages, ofOthers] = [true, false].map((wanted) =>
    worthy.filter(({ pageEntries }) => pageEntries.length > 0 === wanted),
  ) as [Need[], Need[]];

  for (const need of ofOthers) await embed(need, always, settings);
  return {
    modules: inRunningOrder(worthy.flatMap(({ modules }) => modules)),
    blocking:
      ofPages.length > 0 ? await emitForPages(compilation, ofPages, always, settings) : undefined,
  };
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

/** All pages share one file, so that several entries on a page get each polyfill once. */
async function emitForPages(
  compilation: Compilation,
  needs: Need[],
  always: boolean,
  settings: Settings,
): Promise<BlockingScript> {
  const { output, optimization } = compilation.options;
  const modules = inRunningOrder(needs.flatMap((need) => need.modules));
  const neighbour = needs.map(({ runtime }) => runtime.name).sort()[0] as string;
  const folder = posix.dirname(neighbour.replace(/[?#].*/, ''));
  const hashed = isHashed(compilation, neighbour);

  const finish = (name: string, key: string, code: () => string): Promise<string> =>
    settings.cache.providePromise(
      name,
      digest(settings.fingerprint, key, `${optimization.minimize}`),
      async () => (optimization.minimize ? (await minifyScript(code(), { ecma: 5 })).code : code()),
    );
  const polyfills =
    LICENCE + (await finish('polyfills', modules.join(), () => bundlePolyfills(modules)));

  let file: string;
  let code = polyfills;
  if (always || !canGate(compilation, modules)) {
    file = emitScript(compilation, posix.join(folder, 'polyfills'), polyfills, hashed, {
      blocking: true,
    });
  } else {
    const gated = emitScript(compilation, posix.join(folder, 'polyfills'), polyfills, true, {
      conditional: true,
    });
    const publicPath =
      typeof output.publicPath === 'string' ? output.publicPath.replace(/^auto$/, '/') : '/';
    const gate = gateScript(featureTest(modules) as string, {
      name: posix.basename(gated),
      integrity: integrityOf(polyfills),
      url: publicPath + gated,
    });
    code = await finish('gate', gate, () => gate);
    file = emitScript(compilation, posix.join(folder, 'feature-test'), code, hashed, {
      blocking: true,
    });
    for (const { runtime } of needs) runtime.chunk.auxiliaryFiles.add(gated);
  }

  const entries = needs.flatMap(({ pageEntries }) => pageEntries);
  const before = [...new Set(entries.flatMap((entry) => entry.getFiles()))];
  putFirst(compilation, file, entries);
  return { file, integrity: integrityOf(code), before };
}

/** In a chunk of its own, as webpack and its plugins take a chunk to have one script. */
function putFirst(
  { compiler, chunkGraph }: Compilation,
  file: string,
  entries: Entrypoint[],
): void {
  const chunk = new compiler.webpack.Chunk();
  chunk.id = 'h2split-polyfills';
  chunk.ids = [chunk.id];
  chunk.files.add(file);
  compiler.webpack.ChunkGraph.setChunkGraphForChunk(chunk, chunkGraph);
  for (const entry of entries) if (entry.unshiftChunk(chunk)) chunk.addGroup(entry);
}

/**
 * A written tag is refused under Trusted Types and under a policy of hashes. And no browser has
 * `setImmediate`, so all would fail the test.
 */
function canGate({ options: { output } }: Compilation, modules: string[]): boolean {
  const hashesScripts = typeof output.html === 'object' && output.html.csp;
  return !output.trustedTypes && !hashesScripts && !modules.includes('web.immediate');
}

function emitScript(
  compilation: Compilation,
  stem: string,
  code: string,
  hashed: boolean,
  role: AssetRole,
): string {
  const { optimize, sources } = compilation.compiler.webpack;
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 8);
  const file = hashed ? `${stem}.${hash}.js` : `${stem}.js`;
  // Integrity values are taken of these bytes, so neither a minimizer nor a new name may alter them.
  const info: AssetInfo = {
    minimized: true,
    h2split: role,
    ...(hashed && { immutable: true, contenthash: hash }),
  };
  optimize.RealContentHashPlugin.getCompilationHooks(compilation).updateHash.tap(
    PLUGIN_NAME,
    (_, old) => (old === hash ? hash : undefined),
  );
  compilation.emitAsset(file, new sources.RawSource(code), info);
  return file;
}

function integrityOf(code: string): string {
  return `sha384-${createHash('sha384').update(code).digest('base64')}`;
}
