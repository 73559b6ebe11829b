import type { Compilation, Compiler, Entrypoint } from 'webpack';
import type { Output } from '../../common/output';
import type { Description } from '../../describe/types';
import type { MinifyStage } from '../../minify/types';
import type { H2SplitOptions } from '../../options';
import { readRouteOption } from '../../options/routes';
import type { SplitStage } from '../../split';
import type { Bundler } from '../types';
import { buildOf } from './build';
import { readOutput } from './describe';
import type { PerBuild } from './diagnostics';
import { entriesWithWrittenTags } from './entries';
import { fixPages } from './pages';
import { releaseBuilds, type Releases } from './release';
import type { Emitter } from './release/handover';
import { reportOnBuilds } from './report';
import { findRoutes } from './routes';
import type { ModuleGraphView } from './routes/module-graph';
import type { WebpackRoute } from './routes/types';
import { addRuntimeCode } from './runtime';
import type { StartupRenderer } from './runtime/wrap-startup';
import type { Split, SplitInputs } from './split/types';
import { transpile, type Polyfilled, type Renderer } from './transpile';
import type { UserConfig } from './user-config';

/** What webpack and Rspack each do in their own way. */
export interface Adapter {
  ModuleGraph: new (compilation: Compilation) => ModuleGraphView;
  renderer: Renderer;
  emitter: (compiler: Compiler) => Emitter;
  nameFiles: (
    compiler: Compiler,
    user: UserConfig,
    withWrittenTags: PerBuild<Entrypoint[]>,
  ) => void;
  split: (compiler: Compiler, stage: SplitStage, inputs: SplitInputs, user: UserConfig) => Split;
  renderStartup: StartupRenderer;
  minify: (compiler: Compiler, stage: MinifyStage, user: UserConfig) => void;
}

export function createBundler(
  compiler: Compiler,
  adapter: Adapter,
  options: H2SplitOptions,
  user: UserConfig,
): Bundler {
  const routed = readRouteOption(options.routes).flatMap(({ load = [] }) => load);
  const withWrittenTags = (compilation: Compilation): Entrypoint[] =>
    entriesWithWrittenTags(compilation, routed);
  adapter.nameFiles(compiler, user, withWrittenTags);

  // What each stage found, in the bundler's terms, for those after it.
  let routes: PerBuild<WebpackRoute[]>;
  let split: Split = { decisions: () => [], parts: () => new Set() };
  let polyfills: Polyfilled;
  let describe: PerBuild<Description>;
  let releases: Releases;
  const outputOf: PerBuild<Output> = (compilation) => readOutput(compilation, routes(compilation));

  return {
    findRoutes(stage) {
      routes = findRoutes(compiler, stage, adapter.ModuleGraph);
    },

    split(stage) {
      if (stage) split = adapter.split(compiler, stage, { routes, withWrittenTags }, user);
    },

    transpile(stage) {
      polyfills = transpile(compiler, stage, user, adapter.renderer);
    },

    addRuntimeCode(stage) {
      const found = { routes, withWrittenTags, parts: split.parts, polyfills: polyfills.gates };
      addRuntimeCode(compiler, stage, found, adapter.renderStartup);
    },

    minify(stage) {
      adapter.minify(compiler, stage, user);
    },

    fixPages(stage) {
      // A public path that the config names keeps its meaning, even a relative one.
      if (!user.output.has('publicPath')) fixPages(compiler, stage, outputOf);
    },

    describe(stage) {
      describe = (compilation) => stage(outputOf(compilation), buildOf(compilation).log);
    },

    release(stage) {
      releases = releaseBuilds(compiler, stage, describe, adapter.emitter(compiler));
    },

    report(stage) {
      const findings = { routes, decisions: split.decisions, polyfills: polyfills.uses };
      reportOnBuilds(compiler, stage, releases, findings);
    },
  };
}
