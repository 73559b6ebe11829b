import path from 'node:path';
import { MANIFEST_FILE, type Manifest } from '../../manifest/types';
import type { Log } from '../common/build';
import { staysInside } from '../common/output-files';
import type { OutputFolder } from '../release/output-folder';
import { collectReport, type ReportSources } from './collect';
import { messages } from './messages';
import { renderPage } from './page';

export interface Report {
  /** Relative to the output folder, which it may lie outside of. */
  name: () => string;
  content: Buffer;
}

/** Also marks the report as private in the manifest: it names source files and admin routes. */
export function createReport(
  option: string,
  sources: ReportSources,
  folder: OutputFolder,
  log: Log,
): Report | undefined {
  const { manifest } = sources;
  const file = folder.pathOf(option);
  const name = path.relative(folder.path, file).replaceAll(path.sep, '/');
  if (name === MANIFEST_FILE || Object.hasOwn(manifest.assets, name)) {
    log.error(messages.reportClash(name));
    return undefined;
  }
  if (staysInside(name)) manifest.private = [name];
  return {
    // The handover renames a private file where another config has taken its name.
    name: () => manifest.private?.[0] ?? name,
    content: Buffer.from(renderPage(collectReport(sources))),
  };
}

/**
 * Writes the report, for a build that a budget has failed too. The manifest of the last good build
 * then stays; if that one would let a server send the report, it gets a name that none sends.
 */
export async function writeReport(
  report: Report,
  folder: OutputFolder,
  { failed }: { failed: boolean },
  log: Log,
): Promise<void> {
  const wanted = report.name();
  const hidden = path.posix.join(wanted, '..', `.${path.posix.basename(wanted)}`);
  const staying = failed ? await folder.readManifest() : undefined;
  const name = isExposed(wanted, staying) ? hidden : wanted;
  const shown = path.relative(process.cwd(), folder.pathOf(name));
  try {
    await folder.write(name, report.content);
    if (name !== hidden && staysInside(name)) await folder.remove(hidden);
    log.info(messages.reportAt(shown));
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code ?? String(error);
    log.warn('report-unwritable', messages.reportUnwritable(shown, reason));
  }
}

function isExposed(name: string, manifest: Manifest | undefined): boolean {
  return manifest !== undefined && staysInside(name) && !manifest.private?.includes(name);
}
