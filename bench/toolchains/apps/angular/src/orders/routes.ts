import type { Routes } from '@angular/router';
import { OrderList } from './list';

export const routes: Routes = [
  { path: '', component: OrderList },
  { path: ':id', loadComponent: () => import('./order').then((m) => m.Order) },
];
