/** Tools that build for other browsers than the project's browserslist names. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Project } from './types';

/** Vue CLI builds twice, and gives the second result only to browsers with modules. */
export function isModernBuild(): boolean {
  return Boolean(process.env.VUE_CLI_MODERN_BUILD);
}

export function isAngular({ pluginNames }: Project): boolean {
  return pluginNames.includes('AngularWebpackPlugin');
}

// Angular 18 moved it from the first package to the second.
const ANGULAR_MODULES = [
  '@angular-devkit/build-angular/src/utils/supported-browsers',
  '@angular/build/private',
];

interface AngularBrowsers {
  getSupportedBrowsers(root: string, logger: { warn(): void }): string[];
}

/** Angular has a default list of its own, and drops browsers without modules from any other. */
export function angularBrowsers(project: Project): string[] | undefined {
  if (!isAngular(project)) return undefined;
  const { context } = project;
  const ofProject = createRequire(join(context, 'package.json'));
  for (const request of ANGULAR_MODULES) {
    try {
      // Under pnpm only the builder sees its own dependencies.
      const ofBuilder = createRequire(
        ofProject.resolve('@angular-devkit/build-angular/package.json'),
      );
      return (ofBuilder(request) as AngularBrowsers).getSupportedBrowsers(context, { warn() {} });
    } catch {
      // It is another release of Angular. If none fits, the project's browserslist decides.
    }
  }
  return undefined;
}
