import { whenFilled } from '../../trade/fields.js';
import { salesScope } from '../../trade/scope.js';
import { addAnswer } from './answer.js';
import { addQuestion } from './question.js';

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Explore',
  icon: 'M10.5 4a6.5 6.5 0 100 13 6.5 6.5 0 000-13zM15.5 15.5L20 20',
  order: 1,
  available: whenFilled('revenue'),
  topics: ['sales'],
  mount(view) {
    const sales = { view, scope: salesScope(view) };
    addQuestion(sales);
    addAnswer(sales);
  },
};
