import { scaleLinear } from 'd3-scale';
import { h } from 'vue';
import './chart.css';

const sales = [3, 8, 5];
const width = scaleLinear([0, Math.max(...sales)], [0, 400]);

export default {
  render: () => [
    h('h1', `Last bar ${width(sales.at(-1))}`),
    ...sales.map((value) => h('div', { class: 'bar', style: { width: `${width(value)}px` } })),
  ],
};
