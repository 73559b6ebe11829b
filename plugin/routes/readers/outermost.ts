import type { Node } from 'acorn';
import type { App } from '../app';
import type { CallSite } from '../evaluator/call-sites';
import type { Value } from '../evaluator/values';
import { importsWithin, type RouteNode } from '../route-node';
import { mountRouter, type Router } from './reader';

export interface Tree {
  /** Each node must have its `site`. */
  nodes: RouteNode[];
  /** Absent where the routes have no URLs. */
  mount?: { hash: boolean | undefined; base?: Value };
}

/** For a router that needs no element at the top: any table that is not within another is a root. */
export function readOutermost<Site extends CallSite>(
  app: App,
  sites: Site[],
  read: (value: Value, site: Site) => Tree,
): Router[] {
  const nested = new Set<Node | undefined>();
  const trees = sites
    .flatMap((site) =>
      (nested.has(site.node) ? [] : app.callSites.reach(site)).map((value) => {
        const tree = read(value, site);
        const within = allOf(tree.nodes).map((node) => node.site?.node);
        within.filter((node) => node !== site.node).forEach((node) => nested.add(node));
        return { ...tree, site };
      }),
    )
    .filter(({ site }) => !nested.has(site.node));

  // A table that was not seen within a base or a nest may still be rendered there.
  const movers = trees.filter(movesPaths).map(({ site }) => site.module);
  return trees.flatMap(({ site, nodes, mount }) => {
    if (!mount) return [];
    const mayBeWithin =
      !mount.hash &&
      !mount.base &&
      movers.some((it) => it !== site.module && app.leadingTo([site.module])(it));
    if (!mayBeWithin) return mountRouter(site, nodes, mount.hash, mount.base);
    if (importsWithin({ children: nodes }).length === 0) return [];
    return mountRouter(site, [{ unreadable: { what: 'mount', site }, children: nodes }], false);
  });
}

function movesPaths({ nodes, mount }: Tree): boolean {
  if (mount?.hash !== false || mount.base) return true;
  return allOf(nodes).some(({ paths }) =>
    paths?.some(({ path }) => path.endsWith('/*') && path !== '/*'),
  );
}

function allOf(nodes: RouteNode[] = []): RouteNode[] {
  return nodes.flatMap((node) => [node, ...allOf(node.children)]);
}
