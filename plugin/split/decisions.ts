/** A choice of the planner, for the report. `M` stands for a module. */
export interface SplitDecision<M> {
  action: 'copied' | 'merged' | 'cut';
  modules: M[];
  /** One sentence, with the figures that decided it. */
  reason: string;
}
