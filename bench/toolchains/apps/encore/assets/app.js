import { createApp, h } from 'vue';
import { createRouter, createWebHistory, RouterLink, RouterView } from 'vue-router';
import './app.css';

const router = createRouter({
  history: createWebHistory(),
  routes: [
    { path: '/', component: { render: () => h('h1', 'Welcome') } },
    { path: '/chart', component: () => import('./pages/chart') },
    { path: '/days/:day', component: () => import('./pages/day'), props: true },
  ],
});

const render = () => [
  h(
    'nav',
    h(RouterLink, { to: '/chart' }, () => 'Chart'),
  ),
  h('main', h(RouterView)),
];
createApp({ render }).use(router).mount('#app');
