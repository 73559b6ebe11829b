const path = require('node:path');
const { emptyPage } = require('./html');

const context = path.join(__dirname, '../../fixtures/demo');

module.exports = {
  name: 'demo',
  context,
  entry: './src/index.jsx',
  html: emptyPage('root'),
  routes: require(path.join(context, 'pages')),
  edits: {
    route: '/moon',
    file: 'src/pages/moon.jsx',
    oneLine: [['Moon calendar', 'Calendar of the Moon']],
    newImport: [
      ['import {', "import { isLeapYear, isWeekend } from 'date-fns';\nimport {"],
      ['key={day}', 'key={day} data-weekend={isWeekend(day)} data-leap={isLeapYear(day)}'],
    ],
  },
};
