import { colour } from '../../lib/index.js';

/**
 * Two stacked chart series that shade the space between each point's low and high. They stack only over an axis of categories.
 * @param {string} name
 * @param {({ low?: number, high?: number } | undefined)[]} points
 */
export function band(name, points) {
  const look = { type: 'line', stack: 'band', lineStyle: { opacity: 0 }, symbol: 'none', silent: true, color: colour('accent', 0.18) };
  return [
    { ...look, data: points.map((point) => point?.low ?? null) },
    {
      ...look,
      name,
      areaStyle: { opacity: 1 },
      data: points.map((point) => (point?.high === undefined ? null : point.high - (point.low ?? 0))),
    },
  ];
}
