import { Component } from '@angular/core';
import { addDays, format } from 'date-fns';

@Component({
  selector: 'app-calendar',
  template: '<h1>{{ day }}</h1>',
  styles: 'h1 { color: teal; }',
})
export class Calendar {
  day = 'Loading';

  constructor() {
    // Only zone.js, from the polyfills entry, makes this change show.
    setTimeout(() => (this.day = format(addDays(new Date(2024, 1, 28), 1), 'd MMMM yyyy')));
  }
}
