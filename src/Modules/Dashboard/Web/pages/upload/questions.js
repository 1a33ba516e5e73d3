import { button, h } from '../../lib/index.js';

/** @typedef {import('./upload.js').Question} Question */

/**
 * What the file leaves open, each with a button for each answer and the totals that the answer would give.
 * @param {Question[]} questions
 * @param {import('./upload.js').Upload} upload
 * @param {() => void} changed
 */
export function questionList(questions, upload, changed) {
  /** @param {Pick<Question['answers'][number], 'map' | 'set'>} answer */
  function give(answer) {
    upload.answer(answer);
    changed();
  }

  /** @param {string} field */
  const datePicker = (field) => h('label', { class: 'row' }, 'Date', h('input', {
    type: 'date',
    onchange: (/** @type {{ target: HTMLInputElement }} */ { target }) => {
      // The event also comes while the year is being typed.
      if (target.value >= '1971') give({ map: {}, set: { [field]: target.value } });
    },
  }));

  return questions.map(({ text, needs, answers }) => h(
    'fieldset',
    { class: 'upload-question' },
    h('legend', null, text),
    answers.map((answer) => h(
      'div',
      { class: 'upload-answer' },
      button({ text: answer.text, onclick: () => give(answer) }),
      answer.outcome && h('span', { class: 'note' }, answer.outcome),
    )),
    needs && datePicker(needs),
  ));
}
