import { nameWithin, type App } from '../app';
import type { CallSite } from '../evaluator/call-sites';
import type { CodeSite } from '../evaluator/source';
import { findAll, keyName } from '../evaluator/syntax';
import { asString, callOf, Dict, isTruthy, List, optionsOf, type Value } from '../evaluator/values';
import type { ImportCall } from '../module-graph';
import type { RouteNode } from '../route-node';
import { loadedExport, nodeOfLoads, runLoader } from './lazy';
import { fromAngularSyntax } from './path-syntax';
import { mountRouter, readRecords, withPaths, type Reader } from './reader';

const PACKAGES = ['@angular/router'];

export const angularRouter: Reader = {
  packages: PACKAGES,
  read(app) {
    const sites = app.callsOf(PACKAGES, /\b(provideRouter|forRoot|forChild)\b/);
    const features = sites.filter(({ name }) => name === 'RouterModule.forChild');
    const roots = sites.filter(({ name }) => /^(provideRouter|RouterModule\.forRoot)$/.test(name));

    return roots.flatMap((site) =>
      app.callSites.reach(site).map((result) => {
        const [routes, ...options] = callOf(result)?.args ?? [];
        const nodes = [
          ...readFeatures(app, features),
          table(readTable(app, features, routes, site)),
        ];
        return mountRouter(site, nodes, usesHash(app, options));
      }),
    );
  },
};

function usesHash(app: App, options: Value[]): boolean | undefined {
  const isProvided = app
    .mentioning(/\bHashLocationStrategy\b/)
    .some((module) =>
      findAll(module.ast, 'Property').some(
        ({ key, value }) =>
          keyName(key) === 'useClass' &&
          nameWithin(['@angular/common'], app.callSites.valueNamed(module, value)) ===
            'HashLocationStrategy',
      ),
    );
  const verdicts = options.flatMap(optionsOf).map((option) => {
    if (option instanceof Dict) return isTruthy(option.props.get('useHash'));
    return nameWithin(PACKAGES, callOf(option)?.callee) === 'withHashLocation';
  });
  return (
    isProvided || verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false)
  );
}

/** The tables of the NgModules that come with an `import()`, or else with the entry. */
function readFeatures(app: App, features: CallSite[], importCall?: ImportCall): RouteNode[] {
  return features
    .filter(({ module }) => app.comesWith(module, importCall))
    .flatMap((site) =>
      app.callSites
        .reach(site)
        .map((it) => table(readTable(app, features, callOf(it)?.args[0], site))),
    );
}

function table(children: RouteNode[]): RouteNode {
  return { order: 'declared', children };
}

function readTable(app: App, features: CallSite[], routes: Value, site?: CodeSite): RouteNode[] {
  return readRecords(routes, site, (record) => {
    if (!(record instanceof Dict)) return undefined;
    const { props } = record;
    // A named outlet has a path of its own, in brackets, beside the page's.
    if ((asString(props.get('outlet')) ?? 'primary') !== 'primary') return [];

    const lazy = runLoader(app, props.get('loadChildren'));
    const loaded = loadedExport(lazy.value);
    const isTable = optionsOf(loaded).some((it) => it instanceof List);
    const children = [
      ...readTable(app, features, props.get('children'), record.site),
      ...(isTable
        ? readTable(app, features, loaded, record.site)
        : lazy.imports.flatMap((importCall) => readFeatures(app, features, importCall))),
    ];
    if (props.get('loadChildren') && !isTable && children.length === 0) {
      children.push({ unreadable: { what: 'table', site: record.site } });
    }
    const to = asString(props.get('redirectTo'));
    const node: RouteNode = {
      ...nodeOfLoads([lazy, runLoader(app, props.get('loadComponent'))]),
      children,
      isConditional: props.has('canMatch'),
      isGroup: children.length > 0 && !props.has('component') && !props.has('loadComponent'),
      redirect: props.has('redirectTo') ? { to: to === '' ? '.' : to } : undefined,
    };
    if (props.has('matcher')) return [{ ...node, unreadable: { what: 'path', site: record.site } }];
    return [withPaths(node, props.get('path'), record.site, fromAngularSyntax)];
  });
}
