import type { DescribeStage } from '../describe';
import type { MinifyStage } from '../minify/types';
import type { PagesStage } from '../pages';
import type { ReleaseStage } from '../release';
import type { ReportStage } from '../report';
import type { RoutesStage } from '../routes';
import type { RuntimeStage } from '../runtime/types';
import type { SplitStage } from '../split';
import type { TranspileStage } from '../transpile/types';

/** The compiler of webpack or of Rspack. A project has the types of only one, so this names neither. */
export interface AnyCompiler {
  context: string;
}

/**
 * All that the plugin asks of a bundler. Each method takes a stage, calls it at the right moment of
 * every build with plain data, and applies its answer. They are called once, in this order.
 */
export interface Bundler {
  findRoutes(stage: RoutesStage): void;

  split(stage: SplitStage | undefined): void;

  transpile(stage: TranspileStage | undefined): void;

  addRuntimeCode(stage: RuntimeStage): void;

  minify(stage: MinifyStage): void;

  fixPages(stage: PagesStage): void;

  describe(stage: DescribeStage): void;

  release(stage: ReleaseStage): void;

  report(stage: ReportStage): void;
}
