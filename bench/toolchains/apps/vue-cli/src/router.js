import { createRouter, createWebHistory } from 'vue-router';
import HomeView from './views/HomeView.vue';

export default createRouter({
  history: createWebHistory(process.env.BASE_URL),
  routes: [
    { path: '/', component: HomeView },
    {
      path: '/export',
      component: () => import(/* webpackChunkName: "export" */ './views/ExportView.vue'),
    },
    { path: '/days/:day', component: () => import('./views/DayView.vue') },
  ],
});
