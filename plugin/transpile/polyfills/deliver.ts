/** Puts the polyfills where each runtime gets them before its code runs. */
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { withoutQuery } from '../../../manifest/url-path';
import type { Cache } from '../../common/build';
import { digest } from '../../common/digest';
import { sha256 } from '../../common/output-files';
import type { Bundle, DeliveryTools, GeneratedScript, PageChange, Pages } from '../types';
import type { PolyfillFile } from '../types';
import { CORE_JS_LICENCE, bundlePolyfills } from './bundle';
import { embedAtTop, unlessPassing } from './embed';
import { featureTest, isTestable } from '../built-ins/feature-tests';
import type { PolyfillNeed } from './plan';
import { inRunningOrder } from './select';

interface DeliverySettings {
  bundle: Bundle;
  /** Every browser gets the polyfills, with no feature test. */
  always: boolean;
  cache: Cache;
  fingerprint: string;
  tools: DeliveryTools;
}

export async function deliverPolyfills(
  needs: PolyfillNeed[],
  settings: DeliverySettings,
): Promise<{ modules: string[]; files: PolyfillFile[] }> {
  // Corner-case patches alone are not worth a file: every browser would pass their test.
  const wanted = needs.filter(({ modules }) =>
    settings.always ? modules.length > 0 : isTestable(modules),
  );
  const modulesOf = (group: PolyfillNeed[]): string[] =>
    inRunningOrder(group.flatMap((need) => (wanted.includes(need) ? need.modules : [])));

  for (const need of wanted) if (!need.canWait) await embed(need, settings);
  const files: PolyfillFile[] = [];
  for (const group of groupNeeds(needs, settings.bundle)) {
    const modules = modulesOf(group);
    if (modules.length > 0) files.push(await polyfillFile(group, modules, settings));
  }
  return { modules: modulesOf(needs), files };
}

/**
 * Entries share a file and a test, so that on one page they get each polyfill once and keep their
 * order. That takes real content hashes, since one entry's code then changes another's file.
 */
function groupNeeds(needs: PolyfillNeed[], { realContentHash }: Bundle): PolyfillNeed[][] {
  const waiting = needs.filter(({ canWait }) => canWait);
  const together = waiting.filter(({ isInPage }) => realContentHash && isInPage);
  return [together, ...waiting.filter((need) => !together.includes(need)).map((need) => [need])];
}

async function embed(
  { file, chunk, modules }: PolyfillNeed,
  { always, cache, fingerprint }: DeliverySettings,
): Promise<void> {
  const polyfills = await cache.provide(`embedded|${chunk}`, digest(fingerprint, ...modules), () =>
    bundlePolyfills(modules),
  );
  const test = always ? undefined : featureTest(modules);
  embedAtTop(file, test ? unlessPassing(test, polyfills) : polyfills, CORE_JS_LICENCE);
}

async function polyfillFile(
  group: PolyfillNeed[],
  modules: string[],
  settings: DeliverySettings,
): Promise<PolyfillFile> {
  const [first] = group as [PolyfillNeed];
  const code = await minified(settings, `polyfills|${first.chunk}`, modules.join(), () =>
    bundlePolyfills(modules),
  );
  const script = scriptBeside(first.file.name, 'polyfills', CORE_JS_LICENCE + code);
  script.code += settings.tools.arrivalCode(script.name);
  const test = settings.always ? undefined : featureTest(modules);
  const gate = { name: script.name, sha256: sha256(script.code), test };
  return {
    script,
    gate,
    runtimes: group.map(({ chunk }) => chunk),
    isUnconditional: settings.always,
    blockPages: (pages) => blockPages(pages, { script, gate }, settings),
  };
}

/**
 * Nothing but a script that holds the parser can keep a page's own deferred scripts behind an entry
 * that waits. So such a page gets the test as one, and with `'always'` every page the polyfills.
 */
async function blockPages(
  pages: Pages,
  { script: polyfills, gate }: Pick<PolyfillFile, 'script' | 'gate'>,
  settings: DeliverySettings,
): Promise<PageChange | undefined> {
  const { hasScriptAfter, placeBlockingScript, startCode } = settings.tools;
  const place = (html: string, { name, code }: GeneratedScript): string =>
    placeBlockingScript(html, {
      file: name,
      integrity: `sha256-${sha256(code)}`,
      before: pages.waitingFiles,
    });
  if (!gate.test) return { edit: (html) => place(html, polyfills) };

  const mustBlock = (html: string): boolean => hasScriptAfter(html, pages.entryFiles);
  if (pages.trustedTypes || !pages.html().some(mustBlock)) return undefined;
  const start = startCode({
    runtime: posix.join(posix.dirname(gate.name), 'feature-test.'),
    publicPath: pages.publicPath(),
    trustedTypes: false,
    polyfills: gate,
  });
  const source = `${start}([], function () {});`;
  const code = await minified(settings, 'feature-test', source, () => source);
  const script = scriptBeside(gate.name, 'feature-test', code);
  return { script, edit: (html) => (mustBlock(html) ? place(html, script) : html) };
}

function minified(
  { bundle: { minimize }, cache, fingerprint, tools }: DeliverySettings,
  key: string,
  version: string,
  code: () => string,
): Promise<string> {
  return cache.provide(key, digest(fingerprint, version, `${minimize}`), async () =>
    minimize ? (await tools.minifyScript(code(), { ecma: 5 })).code : code(),
  );
}

function scriptBeside(file: string, stem: string, code: string): GeneratedScript {
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 8);
  const name = posix.join(posix.dirname(withoutQuery(file)), `${stem}.${hash}.js`);
  return { name, hash, code };
}
