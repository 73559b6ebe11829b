import { escapeText } from '../../manifest/segment-pattern';
import { installedPackageOf } from '../common/installed-package';
import { Evaluator } from './evaluator/evaluator';
import { CallSites, type CallSite } from './evaluator/call-sites';
import type { SourceModule, Target } from './evaluator/source';
import { exportOf, type Value } from './evaluator/values';
import type { ImportGraph } from './import-graph';
import type { ImportCall, Module, ModuleGraph } from './module-graph';
import { moduleOf, ModuleSource } from './module-source';
import { packageOfModule, packageOfRequest } from './packages';
import { MAY_REEXPORT, reexportedAs } from './re-exports';

// The table of a pages folder is a module of this package, but it is the app's code.
const OWN_PACKAGE = 'h2-split-webpack-plugin';
const STYLE_OR_ASSET = /\.(css|s[ac]ss|less|styl|svg|png|jpe?g|md|html)(\?|$)|[?&]type=style/;
const TOP_LEVEL_CALL = /(^|; *)([\w$.]+\(|for\b)/m;

/** The app's own modules, as opposed to its libraries: all that a reader sees of the build. */
export class App {
  readonly evaluator = new Evaluator((module) => this.isNearImports(module));
  readonly callSites = new CallSites(this.evaluator, (module, name) => this.#usersOf(module, name));
  readonly #sources = new Map<Module, ModuleSource>();
  readonly #importersByRouter = new Map<string, Set<Module>>();
  readonly #ownPackages: Set<string | undefined>;
  /** The names under which the app's own modules pass on a router's exports. */
  readonly #aliases: string[] = [];
  #nearImports: Set<Module> | undefined;

  constructor(
    private readonly build: ModuleGraph,
    private readonly graph: ImportGraph,
    routerPackages: string[],
  ) {
    routerPackages.forEach((name) => this.#importersByRouter.set(name, new Set()));
    const lazyPackages = new Set<string | undefined>();
    for (const module of build.modules) {
      const name = packageOfModule(module);
      if (module.importCalls.length > 0) lazyPackages.add(name);
      const alias = packageOfRequest(module.request ?? '');
      const importers = this.#importersByRouter.get(name ?? alias ?? '');
      if (importers) module.importers.forEach((importer) => importers.add(importer));
    }
    // An installed package that routes lazily is an app, or a part of one.
    const routing = [...this.#importersByRouter.values()]
      .flatMap((importers) => [...importers].map(packageOfModule))
      .filter((name) => lazyPackages.has(name) && !routerPackages.includes(name ?? ''));
    const home = installedPackageOf(build.context)?.name;
    this.#ownPackages = new Set([undefined, OWN_PACKAGE, home, ...routing]);
  }

  /** To be called before the readers start. */
  prepare(): void {
    this.#importersByRouter.forEach((importers, name) => this.#followReexports(name, importers));
    this.#runRegistrations();
  }

  /** The modules that were needed, but whose syntax is not known. */
  unparsed(): ModuleSource[] {
    return [...this.#sources.values()].filter(({ isUnparsed }) => isUnparsed);
  }

  /** The calls of a router's exports, and its elements. `mention` saves parsing modules in vain. */
  callsOf(packages: string[], mention: RegExp): (CallSite & { name: string })[] {
    const importers = new Set(packages.flatMap((name) => [...this.#importersByRouter.get(name)!]));
    const aliases = this.#aliases.map((name) => (name === 'default' ? '^' : escapeText(name)));
    const anyName = new RegExp([mention.source, ...aliases].join('|'), mention.flags);
    return this.mentioning(anyName, importers).flatMap((module) => {
      const nameAt = (node: CallSite['node']): string | undefined =>
        nameWithin(packages, this.callSites.subjectOf(module, node));
      return this.callSites
        .find(module, (node) => nameAt(node) !== undefined)
        .map((site) => ({ ...site, name: nameAt(site.node)! }));
    });
  }

  mentioning(text: RegExp, among: Iterable<Module> = this.build.modules): ModuleSource[] {
    return [...among]
      .filter((module) => this.#isCode(module) && text.test(this.#sourceOf(module).text))
      .sort((a, b) => (a.identifier < b.identifier ? -1 : 1))
      .map((module) => this.#sourceOf(module));
  }

  /** The modules that call `import()`, and those that import them statically. */
  isNearImports(source: SourceModule): boolean {
    return this.#modulesNearImports().has(moduleOf(source));
  }

  /** Includes the context modules that stand for computed imports. */
  lazyImporters(): Module[] {
    return this.build.modules.filter((it) => it.importCalls.length > 0 && this.#isOwn(it));
  }

  /** Says whether a module is one of `targets`, or can load one. */
  leadingTo(targets: SourceModule[]): (source: SourceModule) => boolean {
    const ancestors = this.graph.ancestorsOf(targets.map(moduleOf), (it) => this.#isOwn(it), true);
    return (source) => ancestors.has(moduleOf(source));
  }

  /** Whether the `import()`, or else an entry, brings the module with it. */
  comesWith(source: SourceModule, importCall?: ImportCall): boolean {
    const { entries, importCalls } = this.graph.originsOf(moduleOf(source));
    return importCall ? importCalls.includes(importCall) : entries.length > 0;
  }

  entriesOf(source: SourceModule): string[] {
    return this.graph.entriesReaching(moduleOf(source));
  }

  /** Whoever imports a module that re-exports the router imports the router. */
  #followReexports(router: string, importers: Set<Module>): void {
    const isWanted = (target: Target): boolean =>
      typeof target === 'string'
        ? packageOfRequest(target) === router
        : target?.reexportsRouter === true;
    for (const importer of importers) {
      const [source] = this.mentioning(MAY_REEXPORT, [importer]);
      const aliases = source && reexportedAs(source, isWanted);
      if (!aliases) continue;
      source.reexportsRouter = true;
      this.#aliases.push(...aliases);
      importer.importers.forEach((it) => importers.add(it));
    }
  }

  /** A module may add to a table that it imports. Those that lead to a router run last. */
  #runRegistrations(): void {
    const routing = [...this.#importersByRouter.values()].flatMap((importers) => [...importers]);
    if (routing.length === 0) return;
    const above = this.graph.ancestorsOf(routing, (it) => this.#isOwn(it));
    const placeOf = ({ module }: ModuleSource): number =>
      above.has(module) ? 1 / this.graph.ancestorsOf([module], () => true).size : 0;
    this.mentioning(TOP_LEVEL_CALL, this.#modulesNearImports())
      .map((source) => ({ source, place: placeOf(source) }))
      .sort((a, b) => a.place - b.place)
      .forEach(({ source }) => this.evaluator.module(source));
  }

  #modulesNearImports(): Set<Module> {
    return (this.#nearImports ??= this.graph.ancestorsOf(this.lazyImporters(), (it) =>
      this.#isOwn(it),
    ));
  }

  #usersOf(source: SourceModule, name: string): SourceModule[] {
    const users = new Set(this.mentioning(/^/, moduleOf(source).importers));
    for (const user of users) {
      if (!/export\s*(\*|\{)/.test(user.text)) continue;
      for (const next of this.mentioning(/^/, user.module.importers)) {
        if (name && next.text.includes(name)) users.add(next);
      }
    }
    return [...users].filter((user) => user !== source);
  }

  #isOwn(module: Module): boolean {
    return this.#ownPackages.has(packageOfModule(module));
  }

  #isCode(module: Module): boolean {
    const { resource, language } = module;
    if (!language || resource === undefined) return false;
    return this.#isOwn(module) && !STYLE_OR_ASSET.test(resource);
  }

  #sourceOf(module: Module): ModuleSource {
    if (!this.#sources.has(module)) {
      const targetOf = (target: Module | undefined, request: string): Target =>
        this.#targetOf(target, request);
      this.#sources.set(module, new ModuleSource(module, targetOf));
    }
    return this.#sources.get(module)!;
  }

  #targetOf(module: Module | undefined, request: string): Target {
    const requested = packageOfRequest(request);
    if (this.#importersByRouter.has(requested ?? '')) return request;
    if (module && this.#isCode(module)) return this.#sourceOf(module);
    const name = module && packageOfModule(module);
    return name && name !== requested ? name : requested && request;
  }
}

/** The value's name among the exports of these packages. That of a default export is empty. */
export function nameWithin(packages: string[], value: Value): string | undefined {
  const found = exportOf(value);
  return found && packages.includes(packageOfRequest(found.from) ?? '') ? found.name : undefined;
}
