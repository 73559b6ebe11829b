import type { RoutesStage } from '../routes';
import type { SplitStage } from '../split';
import type { DescribeStage } from '../describe';
import type { PagesStage } from '../pages';
import type { ReleaseStage } from '../release';
import type { ReportStage } from '../report';

/**
 * All that the plugin asks of a bundler. Each method takes a stage, calls it at the right moment of
 * every build with plain data, and applies its answer. They are called once, in this order.
 */
export interface Bundler {
  findRoutes(stage: RoutesStage): void;

  split(stage: SplitStage | undefined): void;

  transpile(): void;

  addRuntimeCode(): void;

  minify(): void;

  fixPages(stage: PagesStage): void;

  describe(stage: DescribeStage): void;

  release(stage: ReleaseStage): void;

  report(stage: ReportStage): void;
}
