import type { Routes } from '@angular/router';
import { Home } from './home';

export const routes: Routes = [
  { path: '', component: Home },
  { path: 'calendar', loadComponent: () => import('./calendar').then((m) => m.Calendar) },
  { path: 'orders', loadChildren: () => import('./orders/routes').then((m) => m.routes) },
];
