import type { Compilation, Compiler, StatsOptions } from 'webpack';
import { isRspack } from '../compat';
import { PLUGIN_NAME } from '../diagnostics';

const QUIET_PRESETS = ['none', 'errors-only', 'errors-warnings', 'summary', 'minimal'];
const QUIET_LEVELS = [false, 'none', 'error', 'warn'];

/** A tool that prints a summary of its own in place of webpack's stats. */
interface Tool {
  /** The preset that the tool sets itself, which the user therefore did not ask for. */
  ownPreset?: string;
  /** It turns logging off itself. */
  hidesLogs?: boolean;
}

const pendingTables = new WeakMap<Compiler, WeakMap<Compilation, string>>();

/** Logs the table for webpack's stats, and prints it where a tool would never show those. */
export function printTable(compilation: Compilation, table: string): void {
  compilation.getLogger(PLUGIN_NAME).info(table);

  const { compiler } = compilation;
  const tool = toolThatHidesStats(compiler);
  if (!tool || asksForSilence(compiler.options.stats as StatsOptions, tool)) return;
  if (!pendingTables.has(compiler)) pendingTables.set(compiler, printAfterBuilds(compiler));
  pendingTables.get(compiler)!.set(compilation, table);
}

/** No sooner, because Vue CLI clears the terminal when a build is done. */
function printAfterBuilds(compiler: Compiler): WeakMap<Compilation, string> {
  const tables = new WeakMap<Compilation, string>();
  compiler.hooks.afterDone.tap(PLUGIN_NAME, (stats) => {
    // A build that crashed has no stats.
    const table = stats && tables.get(stats.compilation);
    if (table) process.stdout.write(`\n${PLUGIN_NAME}\n${table}\n\n`);
  });
  return tables;
}

function toolThatHidesStats(compiler: Compiler): Tool | undefined {
  const { options } = compiler;
  const has = (name: string): boolean =>
    options.plugins.some((plugin) => plugin && plugin.constructor?.name === name);

  // webpack's own command prints the stats, even with a config that one of the tools made.
  if (has('CLIPlugin')) return undefined;
  // Rsbuild, which takes its log level from a config of its own
  if ('__rsbuildTransformer' in compiler)
    return process.argv.some((it) => /^(silent|warn|error)$/.test(it)) ? undefined : {};
  // Rspack's command, which shows logs only for a config that names a preset or a level
  if (isRspack(compiler) && /[\\/]rspack(\.js)?$/.test(process.argv[1] ?? '')) {
    const { preset, logging } = options.stats as StatsOptions;
    const isDefault = preset === 'errors-warnings' && logging === false;
    return isDefault && !process.argv.includes('--json')
      ? { ownPreset: preset, hidesLogs: true }
      : undefined;
  }
  // Vue CLI
  if ('VUE_CLI_SERVICE' in process) return process.argv.includes('--silent') ? undefined : {};
  // Create React App, ejected or not
  if (has('ModuleNotFoundPlugin')) return { ownPreset: 'errors-warnings' };
  // Angular's builder, which prints the stats only for `--verbose`
  if (has('DedupeModuleResolvePlugin')) return options.infrastructureLogging.debug ? undefined : {};
  return undefined;
}

function asksForSilence(
  { preset, logging }: StatsOptions,
  { ownPreset, hidesLogs }: Tool,
): boolean {
  if (logging !== undefined && !hidesLogs) return QUIET_LEVELS.some((level) => level === logging);
  return preset !== ownPreset && QUIET_PRESETS.some((name) => name === preset);
}
