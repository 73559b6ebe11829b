const { testRoutes } = require('./cases');

testRoutes(
  'loadComponent, and loadChildren with a table',
  {
    'index.js': `import { provideRouter, withComponentInputBinding } from '@angular/router';
      class Shell {}
      export const config = { providers: [provideRouter([
        { path: '', pathMatch: 'full', redirectTo: 'home' },
        { path: '', component: Shell, children: [
          { path: 'home', loadComponent: () => import('./pages/home').then((m) => m.Home) },
          { path: 'users', loadChildren: () => import('./users.routes').then((m) => m.ROUTES) },
          { path: 'posts', loadChildren: () => import('./posts.routes') }] },
        { path: 'help', outlet: 'popup', loadComponent: () => import('./pages/modal') },
        { path: '**', loadComponent: () => import('./pages/missing') },
      ], withComponentInputBinding())] }`,
    'users.routes.js': `export const ROUTES = [{ path: '', loadComponent: () => import('./pages/users') },
      { path: ':id', loadComponent: () => import('./pages/user') }]`,
    'posts.routes.js': `export default [{ path: ':slug', loadComponent: () => import('./pages/post') }]`,
  },
  {
    '/': 'home',
    '/home': 'home',
    '/users': 'users.routes users',
    '/users/:id': 'users.routes user',
    '/posts/:slug': 'posts.routes post',
    '/*': 'missing',
  },
);

testRoutes(
  'NgModules, compiled ahead of time or with decorators',
  {
    'index.js': `import * as i0 from '@angular/core'; import { RouterModule } from '@angular/router';
      import './about.module';
      const routes = [{ path: 'admin', loadChildren: () => import('./admin.module').then((m) => m.AdminModule) },
        { path: 'again', loadChildren: () => import('./about.module').then((m) => m.AboutModule) }];
      export class AppModule {
        static { this.ɵinj = i0.ɵɵdefineInjector({ imports: [RouterModule.forRoot(routes, { useHash: true })] }); }
      }`,
    'about.module.js': `import { RouterModule } from '@angular/router';
      export class AboutModule { static imports = [RouterModule.forChild([{ path: 'about', component: class {} }])]; }`,
    'admin.module.js': `import { Routing } from './admin-routing.module';
      export class AdminModule { static imports = [Routing]; }`,
    'admin-routing.module.js': `import { __decorate } from 'tslib'; import { NgModule } from '@angular/core';
      import { RouterModule } from '@angular/router';
      const routes = [{ path: '', component: class {} }, { path: 'users', loadComponent: () => import('./pages/users') }];
      export let Routing = class {};
      Routing = __decorate([NgModule({ imports: [RouterModule.forChild(routes)] })], Routing);`,
  },
  {
    '#/about': '',
    '#/again/about': 'about.module',
    '#/admin': 'admin.module',
    '#/admin/users': 'admin.module users',
  },
);
