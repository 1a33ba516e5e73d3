import { format, segmented, state, time } from '../lib/index.js';
import { timeChart } from './time-chart.js';
import { readTimeline, windowsFor } from './timeline.js';

// A week of a weekly report is one bar, which shows no trend. The weeks before it come along.
const WEEKS_OF_CONTEXT = 13;

/** @param {import('./scope.js').Scope} scope */
export const earlierName = ({ period }) => (period.compare === 'last-year' ? 'Last year' : 'Period before');

/** @param {import('./headline.js').Sales} sales */
export function addTrend({ view, scope: currentScope }) {
  const title = 'Revenue over time';
  const draw = timeChart(view, { label: title, height: 16 });
  view.card({ title, span: 6.5, topics: ['sales'], rest: 2000 }, async (card, signal) => {
    const scope = await currentScope();
    if (scope.range.isEmpty) return card.hide();
    const { known, data } = scope.period;
    const isOnePoint =
      data !== null && !data.has_times && time.daysBetween(known.first, known.last) < Math.max(1, data.spacing);
    const first = isOnePoint ? time.addDays(known.first, (1 - WEEKS_OF_CONTEXT) * data.spacing) : known.first;
    const { options, usual } = windowsFor(scope, { first, last: known.last });
    const window = options.find(({ value }) => value === state.get('window'))?.value ?? usual;
    const asked = {
      window,
      measures: 'revenue',
      ...(isOnePoint && {
        range: null,
        from: first,
        to: scope.range.to,
        compare: scope.period.compare === 'last-year' ? 'last-year' : 'none',
      }),
    };
    const { rows, slots } = await readTimeline(scope, asked, signal);
    if (!rows.some((row) => row.revenue !== 0)) return card.empty('No sales in this period.');

    const hasEarlier = rows.some((row) => row.revenue_before);
    card.show(
      draw({
        slots,
        window,
        spell: scope.money,
        series: [
          { name: format.dateSpan(first, known.last), rows, value: (row) => row.revenue },
          ...(hasEarlier
            ? [
                {
                  name: earlierName(scope),
                  rows,
                  value: (/** @type {any} */ row) => row.revenue_before,
                  isEarlier: true,
                },
              ]
            : []),
        ],
      }),
      {
        rows,
        csv: scope.files('query/sales', asked).csv,
        actions: options.length > 1 && segmented('Window', options, window, (value) => state.set({ window: value })),
      },
    );
  });
}
