import { setUpCheckout } from './build/checkout.js';

setUpCheckout();
