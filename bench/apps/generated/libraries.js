const use = (binding, from, call) => ({ statement: `import ${binding} from '${from}';`, call });
const lodash = (name, args) => use(name, `lodash-es/${name}.js`, `${name}(${args})`);
const dates = (name, args) => use(`{ ${name} }`, `date-fns/${name}`, `${name}(${args})`);
const named = (name, from, rest) => use(`{ ${name} }`, from, name + rest);

/** Calls into real packages, the most used first. Each may read `rows` and `label`. */
module.exports = [
  dates('format', "rows[0].date, 'PP'"),
  lodash('sortBy', "rows, 'amount'"),
  lodash('capitalize', 'label'),
  lodash('groupBy', "rows, 'name'"),
  dates('addDays', 'rows[0].date, 3'),
  use('axios', 'axios', "axios.getUri({ url: '/api', params: { label } })"),
  lodash('uniqBy', "rows, 'name'"),
  dates('formatDistance', 'rows[0].date, rows[1].date'),
  lodash('pick', "rows[0], 'name'"),
  use('queryString', 'query-string', 'queryString.stringify(rows[0])'),
  lodash('sumBy', "rows, 'amount'"),
  named('scaleLinear', 'd3-scale', '([0, 100], [0, 640]).ticks(rows.length)'),
  lodash('cloneDeep', 'rows[0]'),
  dates('startOfWeek', 'rows[0].date'),
  use('* as z', 'zod', 'z.object({ name: z.string().min(2) }).safeParse(rows[0]).success'),
  named('line', 'd3-shape', '()(rows.map((row, index) => [index, row.amount]))'),
  lodash('isEqual', 'rows[0], rows[1]'),
  named('extent', 'd3-array', '(rows, (row) => row.amount)'),
  named('marked', 'marked', '.parse(label)'),
  lodash('merge', '{}, rows[0], rows[1]'),
  dates('parseISO', "'2024-03-01'"),
  lodash('chunk', 'rows, 2'),
  named('scaleTime', 'd3-scale', '([rows[0].date, rows[1].date], [0, 640]).ticks(3)'),
  lodash('kebabCase', 'label'),
  dates('differenceInBusinessDays', 'rows[0].date, rows[1].date'),
  use('dayjs', 'dayjs', "dayjs(rows[0].date).format('MMM D')"),
  lodash('omit', "rows[0], 'date'"),
  named('pie', 'd3-shape', '()(rows.map((row) => row.amount)).length'),
  use('Sortable', 'sortablejs', "Sortable.create(document.createElement('ul')).toArray()"),
  lodash('truncate', 'label, { length: 12 }'),
  dates('eachMonthOfInterval', '{ start: rows[0].date, end: rows[1].date }'),
  named('bin', 'd3-array', '()(rows.map((row) => row.amount))'),
  use('mitt', 'mitt', 'mitt().all.size'),
  dates('parse', "'01.03.2024', 'dd.MM.yyyy', rows[0].date"),
  lodash('zip', 'rows, rows'),
  dates('intervalToDuration', '{ start: rows[0].date, end: rows[1].date }'),
];
