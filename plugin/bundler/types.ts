import type { RoutesStage } from '../routes';
import type { SplitStage } from '../split';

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

  emit(): void;
}
