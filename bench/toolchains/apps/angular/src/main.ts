import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterLink, RouterOutlet } from '@angular/router';
import { routes } from './routes';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `<nav><a routerLink="/">Home</a><a routerLink="/orders">Orders</a></nav>
    <main><router-outlet /></main>`,
})
export class App {}

bootstrapApplication(App, { providers: [provideRouter(routes)] });
