// Stands in for the table of a pages folder: `pagesRule()` replaces this code, and the types stay.
import { ruleMissing } from './messages';

/* eslint-disable @typescript-eslint/no-explicit-any -- Each router has its own component type. */
export type ReactPageRoute =
  | { index: true; lazy: () => Promise<{ Component: any }> }
  | {
      index?: false;
      path?: string;
      lazy?: () => Promise<{ Component: any }>;
      children?: ReactPageRoute[];
    };

export type VuePageRoute =
  | { path: string; component: () => Promise<any> }
  | { path: string; component?: () => Promise<any>; children: VuePageRoute[] };
/* eslint-enable */

/** For React Router's `createBrowserRouter` or `createHashRouter`. */
export const reactRoutes: ReactPageRoute[] = [];

/** For Vue Router's `createRouter`. */
export const vueRoutes: VuePageRoute[] = [];

throw new Error(ruleMissing());
