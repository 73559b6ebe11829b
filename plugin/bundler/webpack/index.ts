import type { Compilation, Compiler, Entrypoint } from 'webpack';
import type { Output } from '../../common/output';
import type { Description } from '../../describe/types';
import type { H2SplitOptions } from '../../options';
import { readRouteOption } from '../../options/routes';
import { preloadInPage } from '../../routes/in-page';
import type { Bundler } from '../types';
import { buildOf } from '../shared/build';
import { readOutput } from '../shared/describe';
import { acceptWarnings, PLUGIN_NAME, type PerBuild } from '../shared/diagnostics';
import { entriesWithWrittenTags } from './entries';
import { hashFileNames } from './file-names';
import { supplyMinifier } from './minify';
import { fixPages } from '../shared/pages';
import { releaseBuilds, type Releases } from '../shared/release';
import { reportOnBuilds } from '../shared/report';
import { findRoutes } from '../shared/routes';
import type { WebpackRoute } from '../shared/routes/types';
import { splitByRoute, type Split } from './split';
import { startEntries } from './start';
import { transpile, type Polyfilled } from './transpile';
import { readUserConfig, type UserConfig } from '../shared/user-config';

export function attachToWebpack(
  compiler: Compiler,
  options: H2SplitOptions,
  wire: (bundler: Bundler) => void,
): void {
  const user = readUserConfig(compiler.options);
  acceptWarnings(compiler, options.acceptWarnings);
  // The first hook after webpack's defaults, and the last before it acts on them.
  compiler.hooks.environment.tap(PLUGIN_NAME, () => {
    if (!compiler.platform.node) wire(webpackBundler(compiler, options, user));
  });
}

function webpackBundler(compiler: Compiler, options: H2SplitOptions, user: UserConfig): Bundler {
  const routed = readRouteOption(options.routes).flatMap(({ load = [] }) => load);
  const withWrittenTags = (compilation: Compilation): Entrypoint[] =>
    entriesWithWrittenTags(compilation, routed);
  hashFileNames(compiler, user, withWrittenTags);

  // What each stage found, in webpack's terms, for those after it.
  let routes: PerBuild<WebpackRoute[]>;
  let split: Split;
  let polyfills: Polyfilled;
  let describe: PerBuild<Description>;
  let releases: Releases;
  const outputOf: PerBuild<Output> = (compilation) => readOutput(compilation, routes(compilation));

  return {
    findRoutes(stage) {
      routes = findRoutes(compiler, stage);
      preloadInPage(compiler, options.preloadInPage, routes);
    },

    split(stage) {
      split = splitByRoute(compiler, stage, { routes, withWrittenTags }, user);
    },

    transpile(stage) {
      polyfills = transpile(compiler, stage, user);
    },

    addRuntimeCode() {
      if (options.split === false && options.transpile === false) return;
      startEntries(compiler, { parts: split.parts, polyfills: polyfills.gates });
    },

    minify(stage) {
      supplyMinifier(compiler, stage, user);
    },

    fixPages(stage) {
      // A public path that the config names keeps its meaning, even a relative one.
      if (!user.output.has('publicPath')) fixPages(compiler, stage, outputOf);
    },

    describe(stage) {
      describe = (compilation) => stage(outputOf(compilation), buildOf(compilation).log);
    },

    release(stage) {
      releases = releaseBuilds(compiler, stage, describe);
    },

    report(stage) {
      const findings = { routes, decisions: split.decisions, polyfills: polyfills.uses };
      reportOnBuilds(compiler, stage, releases, findings);
    },
  };
}
