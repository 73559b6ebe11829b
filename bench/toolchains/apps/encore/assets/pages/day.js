import dayjs from 'dayjs';
import { h } from 'vue';

export default {
  props: ['day'],
  setup: (props) => () => h('h1', dayjs(props.day).format('D MMMM YYYY')),
};
