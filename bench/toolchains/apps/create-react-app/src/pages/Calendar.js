import { addDays, format } from 'date-fns';

export default function Calendar() {
  return <h1>{format(addDays(new Date(2024, 1, 28), 1), 'd MMMM yyyy')}</h1>;
}
