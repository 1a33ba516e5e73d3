import { colour } from '../../lib/index.js';

/**
 * Two stacked chart series that shade the space between each point's low and high.
 * @param {string} name
 * @param {({ low?: number, high?: number } | undefined)[]} points
 * @param {(index: number, value: number | null) => unknown} [place] Makes a data point, for an axis that is not of categories.
 */
export function band(name, points, place = (_, value) => value) {
  const look = { type: 'line', stack: 'band', lineStyle: { opacity: 0 }, symbol: 'none', silent: true, color: colour('accent', 0.18) };
  return [
    { ...look, data: points.map((point, index) => place(index, point?.low ?? null)) },
    {
      ...look,
      name,
      areaStyle: { opacity: 1 },
      data: points.map((point, index) => place(index, point?.high === undefined ? null : point.high - (point.low ?? 0))),
    },
  ];
}
