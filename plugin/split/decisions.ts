import type { Module } from 'webpack';

/** A choice of the planner, for the report. */
export interface SplitDecision {
  action: 'copied' | 'merged' | 'cut';
  modules: Module[];
  /** One sentence, with the figures that decided it. */
  reason: string;
}
