import { chart, colour, format, palette, rankedList, tooltip } from '../../lib/index.js';
import { STEADY } from './scope.js';

const MOST_FLOWS = 24;
const MOST_PATHS = 9;

/** @type {import('./scope.js').AddCard} */
export function addFlows(view, scope) {
  const plot = chart(view, { label: 'Moves between areas', height: 22 });
  view.card({ title: 'Flows', span: 7, optional: true, ...STEADY }, async (card, signal) => {
    const { area, rows } = await scope();
    const all = (await rows('flows', {}, signal)).filter((row) => !area || row.from_area === area || row.to_area === area);
    if (all.length === 0) return card.hide();

    // People go both ways and a Sankey diagram cannot loop, so each area stands on both sides.
    const flows = all.slice(0, MOST_FLOWS);
    const names = [...new Set(flows.flatMap((row) => [row.from_area, row.to_area]))].sort();
    const side = (/** @type {string} */ end, /** @type {string} */ position) => [...new Set(flows.map((row) => row[end]))].map((name) => ({
      name: `${end}:${name}`,
      area: name,
      itemStyle: { color: palette()[names.indexOf(name) % palette().length] },
      label: { position },
    }));
    const cut = all.length > MOST_FLOWS ? `: the ${MOST_FLOWS} most common moves` : '';
    card.show(plot.draw({
      tooltip: {
        formatter: (/** @type {any} */ { data, value }) =>
          tooltip(data.area ?? `${data.from} → ${data.to}`, [{ name: 'Moves', value: format.number(value) }]),
      },
      series: [{
        type: 'sankey',
        left: 2,
        right: 2,
        top: 6,
        bottom: 6,
        nodeWidth: 10,
        nodeGap: 12,
        labelLayout: { hideOverlap: true },
        draggable: false,
        emphasis: { focus: 'adjacency' },
        label: { color: colour('text'), textBorderWidth: 0, formatter: (/** @type {any} */ node) => node.data.area },
        lineStyle: { color: 'source', opacity: 0.25 },
        data: [...side('from_area', 'right'), ...side('to_area', 'left')],
        links: flows.map(({ from_area: from, to_area: to, moves }) =>
          ({ source: `from_area:${from}`, target: `to_area:${to}`, value: moves, from, to })),
      }],
    }), { note: `From the area on the left to the next one visited${cut}`, rows: all });
  });
}

/** @type {import('./scope.js').AddCard} */
export function addPaths(view, scope) {
  view.card({ title: 'Common paths', span: 5, optional: true, ...STEADY }, async (card, signal) => {
    const { area, rows } = await scope();
    const paths = (await rows('paths', { top: area ? 1000 : MOST_PATHS }, signal))
      .filter((row) => !area || row.path.split(' → ').includes(area))
      .slice(0, MOST_PATHS);
    if (paths.length === 0) return card.hide();
    card.show(
      rankedList(paths.map((row) => ({ name: row.path, size: row.journeys, value: format.number(row.journeys) }))),
      { note: 'Whole journeys through two or more areas', rows: paths },
    );
  });
}
