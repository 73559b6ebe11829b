import path from 'node:path';
import type { Compilation } from 'webpack';
import { MANIFEST_FILE, type Manifest } from '../../../manifest/types';
import { DEFAULTS } from '../../options/defaults';
import { diagnostic, PLUGIN_NAME, warn } from '../../bundler/webpack/diagnostics';
import { staysInside } from '../files';
import { messages } from '../messages';
import { OutputFolder } from '../output-folder';
import { collectReport, type ReportSources } from './collect';
import { renderPage } from './page';

export interface Report {
  /** Relative to the output folder, which it may lie outside of. */
  name: string;
  content: Buffer;
}

export function reportNameOf(option: boolean | string | undefined): string | undefined {
  return option === true ? DEFAULTS.reportName : option || undefined;
}

/** Also marks the report as private in the manifest: it names source files and admin routes. */
export function createReport(
  compilation: Compilation,
  option: string,
  sources: ReportSources,
): Report | undefined {
  const folder = new OutputFolder(compilation);
  const file = folder.pathOf(option);
  const name = path.relative(folder.path, file).replaceAll(path.sep, '/');
  if (name === MANIFEST_FILE || Object.hasOwn(sources.manifest.assets, name)) {
    compilation.errors.push(diagnostic(compilation, messages.reportClash(name)));
    return undefined;
  }
  if (staysInside(name)) sources.manifest.private = [name];
  return { name, content: Buffer.from(renderPage(collectReport(compilation, sources))) };
}

/**
 * Writes the report, for a build that a budget has failed too. The manifest of the last good build
 * then stays; if that one would let a server send the report, it gets a name that none sends.
 */
export async function writeReport(compilation: Compilation, report: Report): Promise<void> {
  const folder = new OutputFolder(compilation);
  const hidden = path.posix.join(report.name, '..', `.${path.posix.basename(report.name)}`);
  const staying = compilation.getStats().hasErrors() ? await folder.readManifest() : undefined;
  const name = isExposed(report.name, staying) ? hidden : report.name;
  const shown = path.relative(process.cwd(), folder.pathOf(name));
  try {
    await folder.write(name, report.content);
    if (name !== hidden && staysInside(name)) await folder.remove(hidden);
    compilation.getLogger(PLUGIN_NAME).info(messages.reportAt(shown));
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code ?? String(error);
    warn(compilation, 'report-unwritable', messages.reportUnwritable(shown, reason));
  }
}

function isExposed(name: string, manifest: Manifest | undefined): boolean {
  return manifest !== undefined && staysInside(name) && !manifest.private?.includes(name);
}
