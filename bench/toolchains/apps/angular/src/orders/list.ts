import { AsyncPipe, CurrencyPipe } from '@angular/common';
import { Component } from '@angular/core';
import { of, reduce } from 'rxjs';

@Component({
  selector: 'app-order-list',
  imports: [AsyncPipe, CurrencyPipe],
  template: '<h1>Total {{ total | async | currency }}</h1>',
})
export class OrderList {
  total = of(12, 30).pipe(reduce((sum, price) => sum + price, 0));
}
