import { nameWithin, type App } from '../app';
import { propsOf } from '../evaluator/members';
import { exportsOf } from '../evaluator/modules';
import type { CodeSite, SourceModule } from '../evaluator/source';
import { dottedName } from '../evaluator/syntax';
import { asString, callOf, Deferred, Dict, exportOf, Func, optionsOf } from '../evaluator/values';
import { Unknown, type Value } from '../evaluator/values';
import { findNamed, importsWithin, type Redirect, type RouteNode } from '../route-node';
import { nodeOfLoads, runLoader } from './lazy';
import { fromPatternSyntax } from './path-syntax';
import { mountRouter, readRecords, soleOption, withPaths } from './reader';
import type { Reader, Router } from './reader';
import { VUE_SCORING } from './scoring';

const PACKAGES = ['vue-router', '@ionic/vue-router'];
// Version 3's class is the default export, under whatever name.
const MENTION =
  /\bcreateRouter\b|\bnew\s+[\w$.]*router|\bimport\s+[\w$]+[^;'"]*['"]vue-router['"]/i;

export const vueRouter: Reader = {
  packages: PACKAGES,
  read(app) {
    const sites = app
      .callsOf(PACKAGES, MENTION)
      .filter(({ name, node }) => name === 'createRouter' || node.type === 'NewExpression');
    return sites.flatMap((site) =>
      app.callSites.reach(site).flatMap((router) => readRouter(app, callOf(router)?.args[0], site)),
    );
  },
};

function readRouter(app: App, options: Value, site: CodeSite): Router[] {
  const get = (key: string): Value => app.evaluator.get(options, key);
  const table = readTable(app, get('routes'), site);
  const children = [...table, ...readAddedRoutes(app, table, site)];

  if (site.node.type === 'NewExpression') {
    const nodes: RouteNode[] = [{ order: 'declared', children: children.map(withStarLast) }];
    const mode = get('mode') ?? 'hash';
    if (mode === 'abstract') return [];
    const hash = typeof mode === 'string' ? mode === 'hash' : undefined;
    return [mountRouter(site, nodes, hash, hash ? '' : get('base'))];
  }
  const nodes = [{ order: VUE_SCORING, children }];
  const kindOf = (it: Value): string | undefined => nameWithin(PACKAGES, callOf(it)?.callee);
  // An app that also renders on the server keeps its history in memory there.
  const [history, another] = optionsOf(get('history')).filter(
    (it) => kindOf(it) !== 'createMemoryHistory',
  );
  if (!history) return [];
  const hash = another || !kindOf(history) ? undefined : kindOf(history) === 'createWebHashHistory';
  return [mountRouter(site, nodes, hash, hash ? '' : callOf(history)?.args[0])];
}

/** Version 3 takes the first record that matches, but tries `*` last. */
function withStarLast(node: RouteNode): RouteNode {
  const paths = node.paths?.map((it) => (it.written === '*' ? { ...it, isFallback: true } : it));
  return { ...node, paths };
}

function readTable(app: App, table: Value, site: CodeSite | undefined): RouteNode[] {
  return readRecords(table, site, (record) => {
    if (!(record instanceof Dict)) return undefined;
    const get = (key: string): Value => app.evaluator.get(record, key);
    const path = get('path');
    // Menus built from the table also hold links to other sites.
    if (path === undefined || /^\w+:\/\//.test(asString(path) ?? '')) return [];

    const { props } = record;
    const views = [props.get('component'), ...propsOf(props.get('components')).props.values()];
    const node: RouteNode = {
      ...nodeOfLoads(views.filter((it) => !isSingleFile(it)).map((it) => runLoader(app, it))),
      name: asString(get('name')),
      redirect: readRedirect(app, props.get('redirect')),
      children: readTable(app, props.get('children'), record.site),
      isGroup: !['component', 'components', 'name', 'redirect'].some((key) => props.has(key)),
    };
    return [path, ...(props.has('alias') ? [props.get('alias')] : [])].map((it) =>
      withPaths(node, it, record.site, fromPatternSyntax),
    );
  });
}

function isSingleFile(view: Value): boolean {
  return view instanceof Deferred && view.module?.text.includes('?vue&type=') === true;
}

function readRedirect({ evaluator }: App, redirect: Value): Redirect | undefined {
  const given = soleOption(redirect);
  // Admin templates write `noRedirect` for their breadcrumbs' sake.
  if (!given || /^noredirect$/i.test(asString(given) ?? '')) return undefined;
  const target = given instanceof Func ? evaluator.call(given, [new Unknown()]) : given;
  const to = asString(target) ?? asString(evaluator.get(target, 'path'));
  return { to: to?.replace(/[?#].*/, ''), name: asString(evaluator.get(target, 'name')) };
}

function readAddedRoutes(app: App, table: RouteNode[], router: CodeSite): RouteNode[] {
  const added: RouteNode[] = [];
  const entries = app.entriesOf(router.module);
  const sites = app
    .mentioning(/\.addRoutes?\(/)
    .filter((module) => app.entriesOf(module).some((name) => entries.includes(name)))
    .flatMap((module) =>
      app.callSites.find(module, ({ callee }) =>
        callee.type === 'MemberExpression'
          ? /^addRoutes?$/.test(dottedName(callee.property)?.[0] ?? '')
          : false,
      ),
    );
  for (const site of sites) {
    for (const call of app.callSites.reach(site).map(callOf)) {
      if (!call || !mayBeRouter(call.callee, router)) continue;
      const nodes = readTable(app, call.args.at(-1), site).map((node) => ({
        ...withSite(node, site),
        isConditional: true,
      }));
      if (call.args.length === 1) added.push(...nodes);
      else {
        const parent = findNamed([...table, ...added], asString(call.args[0]));
        if (parent) parent.children!.push(...nodes);
        else added.push({ unreadable: { what: 'mount', site }, children: nodes });
      }
    }
  }
  return added.some(isUnreadTable) ? withExportedTables(app, added, table, router.module) : added;
}

/** `addRoute` on another router, or on an object of another library, is not ours. */
function mayBeRouter({ origin }: Unknown, router: CodeSite): boolean {
  const receiver = origin?.kind === 'member' ? origin.of : undefined;
  const maker = exportOf(callOf(receiver)?.callee);
  if (!maker || maker.name === 'useRouter') return true;
  return receiver!.site?.node === router.node;
}

function withSite(node: RouteNode, site: CodeSite): RouteNode {
  return isUnreadTable(node) ? { unreadable: { what: 'table', site } } : node;
}

function isUnreadTable({ unreadable }: RouteNode): boolean {
  return unreadable?.what === 'table';
}

/**
 * Most apps pass the routes for `addRoute` through a store, which hides the way. The table is then
 * an export of the router's module, or of one that it imports, that some other module uses. Only
 * records with absolute paths are taken from it: those hold wherever they are added.
 */
function withExportedTables(
  app: App,
  added: RouteNode[],
  known: RouteNode[],
  module: SourceModule,
): RouteNode[] {
  const taken = new Set([...known, ...added].flatMap(importsWithin));
  const imported = module.ast.body.map((node) =>
    node.type === 'ImportDeclaration' ? module.resolve(String(node.source.value)) : undefined,
  );
  const found = [module, ...imported]
    .filter((it) => typeof it === 'object' && app.isNearImports(it) && /\bpath\b/.test(it.text))
    .flatMap((it) => [...propsOf(exportsOf(app.evaluator, it)).props])
    .filter(([name]) => /^(?!default$)\w+$/.test(name))
    .filter(([name]) => app.mentioning(new RegExp(`\\b${name}\\b`)).length > 1)
    .map(([, table]) => readTable(app, table, undefined))
    .filter((children) => importsWithin({ children }).some((importCall) => !taken.has(importCall)))
    .flat()
    .filter((node) => node.paths?.every(({ path }) => path.startsWith('/') || path === '*'))
    .map((node) => ({ ...node, isConditional: true }));

  // A computed import suggests that the server names further pages.
  const isComplete = found.length > 0 && app.lazyImporters().every((it) => 'resource' in it);
  return [...added.filter((node) => !isComplete || !isUnreadTable(node)), ...found];
}
