import { compileForBrowser, literal } from '../common/compile';
import type { H2SplitOptions } from '../options';
import { DEFAULTS } from '../options/defaults';
import { encodeTables, type RouteTables } from './route-table';
import type { PageModule, PagePlan, PageRuntime } from './types';

/** When the page looks a URL up in its route tables. */
interface Lookups {
  ownPath: boolean;
  ownHash: boolean;
  onDemand: boolean;
}

const STYLE_HANDLERS = { EXTRACTED_STYLES: 'miniCss', STYLES: 'css' } as const;
const IMPORT_AGAIN = `function (id, attempt) {
  var url = new URL(__webpack_require__.p + __webpack_require__.u(id), import.meta.url);
  url.searchParams.set("retry", attempt);
  return import(url);
}`;

/** Decides what a runtime does about preloading, prefetching and lost chunks. */
export function planPage(runtime: PageRuntime, options: H2SplitOptions): PagePlan {
  const { app, ownsPage, routes } = runtime;
  const { preloadInPage, prefetch = ownsPage && DEFAULTS.prefetch } = options;
  const { recover = ownsPage && {} } = options;
  const lookups = {
    ownPath: !app.setsChunkUrls && (preloadInPage ?? ownsPage),
    ownHash: !app.setsChunkUrls && preloadInPage !== false,
    onDemand: app.callsPreloadRoute || prefetch !== false,
  };
  const tables = encodeTables([
    routes.filter(({ hash }) => !hash && (lookups.ownPath || lookups.onDemand)),
    routes.filter(({ hash }) => hash && (lookups.ownHash || lookups.onDemand)),
  ]);
  const [hasPaths, hasHashes] = tables.rows.map((rows) => rows.length > 0);
  const hasTables = Boolean(hasPaths || hasHashes);
  const preloadsOwn = Boolean((hasPaths && lookups.ownPath) || (hasHashes && lookups.ownHash));
  const answersLazy = hasTables && app.usesReactLazy;
  const awaitsRoute = answersLazy && preloadsOwn;

  const modules = [
    hasTables && preloading(runtime, tables, lookups, awaitsRoute),
    answersLazy && appliedStyles(tables),
    recover && recovery(runtime, recover),
    hasTables && prefetch && prefetching(prefetch),
  ];
  const needsInstaller = Boolean(recover) && runtime.isModule;
  const needsUrls = hasTables || needsInstaller || Boolean(recover && recover.reload);
  return {
    modules: modules.filter((it) => !!it),
    needsUrls,
    needsInstaller,
    preloadsOwn,
    answersLazy,
    awaitsRoute,
  };
}

function preloading(
  { crossOrigin, stylesLikeScripts = false }: PageRuntime,
  { rows, columns, hasPatterns }: RouteTables,
  lookups: Lookups,
  awaitsRoute: boolean,
): PageModule {
  const [hasPaths, hasHashes] = rows.map((table) => table.length > 0) as [boolean, boolean];
  const createPreloader = compileForBrowser('preload', 'createPreloader', {
    ...columns,
    PATTERNS: hasPatterns,
    PATHS: hasPaths,
    HASHES: hasHashes,
    OWN_PATH: hasPaths && lookups.ownPath,
    OWN_HASH: hasHashes && lookups.ownHash,
    ON_DEMAND: lookups.onDemand,
    AWAITS_STYLES: awaitsRoute,
    CROSS_ORIGIN: crossOrigin,
    STYLES_LIKE_SCRIPTS: stylesLikeScripts,
  });
  const tables = rows.slice(0, hasHashes ? 2 : 1).map(literal);
  return guarded('route preloading', `__webpack_require__.h2split = ${createPreloader}(${tables})`);
}

function appliedStyles({ columns }: RouteTables): PageModule | false {
  const calls = Object.entries(STYLE_HANDLERS)
    .filter(([column]) => columns[column as keyof typeof STYLE_HANDLERS])
    .map(([, name]) => `${compileForBrowser('applied-styles', 'tellAppliedStyles')}("${name}")`);
  return calls.length > 0 && guarded('applied styles', calls.join(';'));
}

function recovery(
  { isModule, otherRetries }: PageRuntime,
  { retries = DEFAULTS.retries, reload = false }: { retries?: number; reload?: boolean },
): PageModule {
  const recoverChunks = compileForBrowser('recover', 'recoverChunks', {
    RETRIES: Math.max(0, retries - otherRetries),
    RELOAD: reload,
    ES_MODULES: isModule,
  });
  return guarded('chunk recovery', `${recoverChunks}(${isModule ? IMPORT_AGAIN : ''})`);
}

function prefetching(when: 'intent' | 'visible'): PageModule {
  const flags = { WHEN_VISIBLE: when === 'visible' };
  return guarded('link prefetching', `${compileForBrowser('prefetch', 'prefetchLinks', flags)}()`);
}

/** The app does without each of these: in a worker, in a test's DOM, or before its polyfills. */
function guarded(name: PageModule['name'], code: string): PageModule {
  return { name, code: `try { ${code}; } catch (unsupported) {}` };
}
