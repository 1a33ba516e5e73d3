import { button, colour, format, h, keep, palette, rankedList, state, svg } from '../../lib/index.js';
import { sum } from './profile.js';
import { valueName, whereBut } from './scope.js';

/** @typedef {import('../../lib/ranked-list.js').Entry} Entry */

const MOST_SLICES = 6;
const MOST_LISTED = 200;

const NOTES = { revenue: 'By revenue', transactions: 'By transactions', avg_line: 'Average revenue of a line' };

/**
 * A dimension's values, ranked. Clicking one filters the page; the card itself keeps showing the others.
 * @param {import('./page.js').Sales} sales
 * @param {object} options
 * @param {string} options.title
 * @param {keyof typeof import('./scope.js').FILTERS} options.dimension
 * @param {keyof typeof NOTES} [options.measure]
 * @param {boolean} [options.ring] Shows the shares as a ring, where they are few.
 * @param {number} [options.span]
 * @param {number} [options.most] Rows before "Show all".
 */
export function addBreakdown({ view, scope: currentScope, profile }, options) {
  const { title, dimension, measure = 'revenue', ring = false, most = 10, span = 4 } = options;
  const search = keep(h('input', { type: 'search', placeholder: 'Find…', 'aria-label': `Find in ${title}` }));
  let isExpanded = false;

  view.card({ title, span, optional: true, topics: ['sales'], rest: 2000 }, async (card, signal) => {
    const scope = await currentScope();
    const asked = { by: dimension, measures: measure, where: whereBut(scope, dimension) };
    const rows = (await profile.has(dimension)) ? await scope.rows(asked, signal) : [];
    // One value alone has no rank and no share.
    if (rows.length < 2) return card.hide();

    const hasRing = ring && rows.length <= MOST_SLICES;
    const total = sum(rows, measure);
    const colours = palette();
    /** @type {Entry[]} */
    const entries = rows.map((row, index) => ({
      name: valueName(dimension, row[dimension]),
      size: row[measure],
      value: measure === 'transactions'
        ? format.number(row[measure])
        : format.money(row[measure], scope.currency, rows[0][measure] >= 10_000 ? 'whole' : 'exact'),
      aside: measure !== 'avg_line' && total > 0 ? format.percent(row[measure] / total) : undefined,
      colour: row[dimension] === null ? colour('faint') : hasRing ? colours[index] : undefined,
      chosen: scope.filters[dimension]?.toLowerCase() === (row[dimension] ?? '').toLowerCase(),
      onclick: () => state.toggle(dimension, row[dimension] ?? ''),
    }));

    const toggle = () => {
      isExpanded = !isExpanded;
      draw();
    };
    const draw = () => {
      const isLong = entries.length > most + 1;
      const listed = isLong && isExpanded
        ? entries.filter(({ name }) => name.toLowerCase().includes(search.value.trim().toLowerCase()))
        : entries.filter((entry, index) => !isLong || index < most || entry.chosen);
      card.show([
        hasRing && shares(entries),
        isLong && isExpanded && search,
        h('div', { class: isLong && isExpanded ? 'sales-scroll' : null, style: { '--rows': most } },
          rankedList(listed.slice(0, MOST_LISTED), { largest: entries[0].size }),
          listed.length === 0 && h('p', { class: 'note' }, 'Nothing has that name.'),
          listed.length > MOST_LISTED
            && h('p', { class: 'note' }, `${format.number(listed.length - MOST_LISTED)} more: type a name to find one.`)),
        isLong && button({ kind: 'link', text: isExpanded ? 'Show fewer' : `Show all ${format.number(entries.length)}`, onclick: toggle }),
      ], { note: NOTES[measure], csv: scope.csv(asked) });
    };
    search.oninput = draw;
    draw();
  });
}

/** The list beside it says the same in words, and takes the keyboard. @param {Entry[]} entries */
function shares(entries) {
  const slices = entries.filter(({ size }) => size > 0);
  const total = sum(slices, 'size');
  const chosen = slices.find((slice) => slice.chosen);
  const named = chosen ?? slices[0];
  return named && h(
    'div',
    { class: 'sales-ring', 'aria-hidden': true },
    svg('svg', { viewBox: '0 0 100 100' }, slices.map((slice, index) => svg('circle', {
      cx: 50,
      cy: 50,
      r: 43,
      pathLength: 100,
      stroke: slice.colour,
      opacity: chosen && !slice.chosen ? 0.3 : 1,
      'stroke-dasharray': `${Math.max(0.1, (100 * slice.size) / total - 0.6)} 100`,
      'stroke-dashoffset': (-100 * sum(slices.slice(0, index), 'size')) / total,
      onclick: slice.onclick,
    }, svg('title', null, `${slice.name}: ${slice.value}`)))),
    h('p', null, h('strong', null, named.aside), h('span', { class: 'note' }, named.name)),
  );
}
