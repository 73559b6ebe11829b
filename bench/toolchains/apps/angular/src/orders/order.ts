import { Component, inject } from '@angular/core';
import { ActivatedRoute } from '@angular/router';
import { format } from 'date-fns';

@Component({ selector: 'app-order', template: '<h1>Order {{ id }} of {{ month }}</h1>' })
export class Order {
  id = inject(ActivatedRoute).snapshot.params['id'];
  month = format(new Date(2024, 2, 1), 'MMMM');
}
