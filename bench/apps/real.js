// arco-design-pro-vue, unchanged from npm. This file stands in for its Vite config.
const path = require('node:path');
const { emptyPage } = require('./html');

const LAYOUT = './src/layout/default-layout.vue';
const view = (name) => `./src/views/${name}/index.vue`;

const BREADCRUMBS = {
  'dashboard/monitor': 'Real-time Monitor',
  'visualization/data-analysis': 'Analysis',
  'visualization/multi-dimension-data-analysis': 'Multi-D Analysis',
  'list/search-table': 'Search Table',
  'list/card': 'Card List',
  'form/step': 'Step Form',
  'form/group': 'Group Form',
  'profile/basic': 'Basic Profile',
  'result/success': 'Success',
  'result/error': 'Error',
  'exception/403': '403',
  'exception/404': '404',
  'exception/500': '500',
  'user/info': 'User Info',
  'user/setting': 'User Setting',
};

function signedInRoute(name, rendered, text) {
  return { path: `/${name}`, url: `/${name}`, load: [LAYOUT, view(name)], rendered, text };
}

const aliasIn = (context) => ({
  '@': path.join(context, 'src'),
  assets: path.join(context, 'src/assets'),
});

/** vue-loader numbers its rules across builds, so a second build would get other module ids. */
function freshVueLoaderPlugin() {
  const file = require.resolve('vue-loader/dist/pluginWebpack5');
  delete require.cache[file];
  return new (require(file).default)();
}

module.exports = {
  name: 'real',
  context: path.join(__dirname, '../node_modules/arco-design-pro-vue/arco-design-pro-vite'),
  entry: './src/main.ts',
  entryStyles: ['@arco-design/web-vue/dist/arco.css'],
  html: emptyPage('app'),
  localStorage: { token: 'signed-in', 'arco-locale': 'en-US' },

  // Its one other route, /redirect/:path, shows nothing of its own.
  routes: [
    { path: '/login', url: '/login', load: [view('login')], rendered: '.login-form' },
    signedInRoute('dashboard/workplace', '.layout-content .left-side'),
    ...Object.entries(BREADCRUMBS).map(([name, text]) =>
      signedInRoute(name, '.container-breadcrumb .arco-breadcrumb-item', text),
    ),
    { path: '/*', url: '/nowhere', load: [view('not-found')], rendered: '#app > .content .result' },
  ],

  edits: {
    route: '/list/search-table',
    file: 'src/views/list/search-table/index.vue',
    oneLine: [['pageSize: 20', 'pageSize: 25']],
    newImport: [
      [
        'import Sortable',
        "import clamp from 'lodash/clamp';\n  import inRange from 'lodash/inRange';\n  import Sortable",
      ],
      [
        'pageSize: 20',
        'pageSize: inRange(innerHeight, 600) ? 10 : clamp(innerHeight >> 5, 20, 50)',
      ],
    ],
  },

  define: {
    // Any other mode than production keeps the mock API on, which the app needs to sign in.
    'import.meta.env.MODE': '"mock"',
    'import.meta.env.VITE_API_BASE_URL': '""',
    __VUE_OPTIONS_API__: 'true',
    __VUE_PROD_DEVTOOLS__: 'false',
    __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
  },

  less: (context) => ({
    javascriptEnabled: true,
    modifyVars: {
      hack: `true; @import (reference) "${context}/src/assets/style/breakpoint.less";`,
    },
  }),

  webpack: (context) => ({
    alias: aliasIn(context),
    ignoreWarnings: [/Conflicting values for 'import.meta.env.MODE'/],
    plugins: [freshVueLoaderPlugin()],
    rules: [
      { test: /\.vue$/, loader: 'vue-loader' },
      {
        test: /\.tsx$/,
        loader: 'babel-loader',
        options: {
          configFile: false,
          parserOpts: { plugins: ['typescript', 'jsx'] },
          plugins: [require.resolve('@vue/babel-plugin-jsx')],
        },
      },
    ],
  }),

  vite: async (context) => ({
    resolve: { alias: aliasIn(context) },
    plugins: [
      (await import('@vitejs/plugin-vue')).default(),
      (await import('@vitejs/plugin-vue-jsx')).default(),
    ],
  }),
};
