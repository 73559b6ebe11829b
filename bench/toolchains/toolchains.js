// Each key is a folder in apps/. `routes` maps a route's path to a URL and the heading shown there.
const HOME = { '/': ['/', 'Welcome'] };
const CALENDAR = { '/calendar': ['/calendar', '29 February 2024'] };
const DAY = { '/days/:day': ['/days/2024-02-29', '29 February 2024'] };

const TOOLCHAINS = {
  angular: {
    tool: '@angular-devkit/build-angular',
    config: 'webpack.config.js',
    output: 'dist',
    routes: {
      ...HOME,
      ...CALENDAR,
      '/orders': ['/orders', 'Total $42.00'],
      '/orders/:id': ['/orders/7', 'Order 7 of March'],
    },
  },
  'vue-cli': {
    tool: '@vue/cli-service',
    config: 'vue.config.js',
    output: 'dist',
    // Its browserslist has one without modules, so Vue CLI builds for old and modern browsers.
    compilations: 2,
    routes: { ...HOME, '/export': ['/export', 'Packed and unpacked'], ...DAY },
  },
  'create-react-app': {
    tool: 'react-scripts',
    config: 'craco.config.js',
    output: 'build',
    hasServiceWorker: true,
    routes: { ...HOME, '/notes/:id': ['/notes/7', 'Note 7'], ...CALENDAR },
  },
  encore: {
    tool: '@symfony/webpack-encore',
    config: 'webpack.config.js',
    output: 'public/build',
    publicPath: '/build/',
    routes: { ...HOME, '/chart': ['/chart', 'Last bar 250'], ...DAY },
  },
};

module.exports = { TOOLCHAINS };
