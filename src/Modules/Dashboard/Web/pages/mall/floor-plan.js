import { h, svg } from '../../lib/index.js';

/**
 * @typedef {object} Feature
 * @property {{ name: string | null, kind: 'zone' | 'area' | 'scenery', label_at: number[] }} properties
 * @property {{ coordinates: number[][][] }} geometry
 */
/** @typedef {{ features: Feature[] }} Plan The largest first. */

/**
 * @typedef {object} Reading
 * @property {number} heat From 0 to 1.
 * @property {string} value
 * @property {boolean} [isCrowded]
 */

const WIDTH = 1000;
const TALLEST = 620;
const FONT = 15;
const SMALLEST_FONT = 7;
const LETTER = 0.6;

/**
 * Draws a floor plan, north up, with each area coloured by its reading.
 * @param {Plan} plan
 * @param {Map<string, Reading>} readings By the area's name in lower case.
 * @param {{ chosen: string | null, choose: (area: string) => void }} choosing
 */
export function floorPlan(plan, readings, { chosen, choose }) {
  const { project, height } = projection(plan);
  const shapes = plan.features.map(({ properties, geometry }) => ({
    ...properties,
    rings: geometry.coordinates.map((ring) => ring.map(project)),
    reading: properties.kind === 'area' ? readings.get(properties.name?.toLowerCase() ?? '') : undefined,
  }));
  const outlines = shapes.map(({ name, kind, rings, reading }) => svg(
    'path',
    {
      class: `mall-${kind}${reading?.isCrowded ? ' crowded' : ''}${kind === 'area' && name === chosen ? ' chosen' : ''}`,
      d: rings.map((ring) => `M${ring.map((point) => point.map((at) => at.toFixed(1))).join('L')}Z`).join(''),
      style: { '--heat': (reading?.heat ?? 0).toFixed(2) },
      'data-area': kind === 'area' && name,
      onclick: kind === 'area' && name ? () => choose(name) : null,
    },
    name && svg('title', null, reading ? `${name}: ${reading.value}` : name),
  ));
  const zones = new Set(shapes.filter((shape) => shape.kind === 'zone').map((shape) => shape.name));
  const labels = shapes.map((shape) => shape.name && (shape.kind === 'area' || (shape.kind === 'zone' && zones.size > 1))
    && label(shape.name, shape.reading?.value, shape.kind === 'zone' ? clearSpot(shape.rings[0], shapes) : project(shape.label_at), shape.rings[0], shape.kind));
  return h('div', { class: 'mall-plan' }, svg('svg', { viewBox: `0 0 ${WIDTH} ${height}`, role: 'img', 'aria-label': 'Floor plan' }, outlines, labels));
}

/**
 * A degree of longitude shrinks away from the equator.
 * @param {Plan} plan
 */
function projection(plan) {
  const { left, right, top: south, bottom: north } = boundsOf(plan.features.flatMap((feature) => feature.geometry.coordinates[0]));
  const squeeze = Math.cos((south * Math.PI) / 180);
  const scale = Math.min((WIDTH - 4) / ((right - left) * squeeze), TALLEST / (north - south));
  return {
    height: Math.ceil((north - south) * scale) + 4,
    project: (/** @type {number[]} */ [x, y]) => [WIDTH / 2 + (x - (left + right) / 2) * squeeze * scale, 2 + (north - y) * scale],
  };
}

/** @param {number[][]} points */
function boundsOf(points) {
  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const [x, y] of points) {
    [bounds.left, bounds.right] = [Math.min(bounds.left, x), Math.max(bounds.right, x)];
    [bounds.top, bounds.bottom] = [Math.min(bounds.top, y), Math.max(bounds.bottom, y)];
  }
  return bounds;
}

/**
 * The middle of the floor that a zone's areas leave free; none when it is too crowded for a name.
 * @param {number[][]} ring
 * @param {{ kind: string, rings: number[][][] }[]} shapes
 */
function clearSpot(ring, shapes) {
  const { left, right, top, bottom } = boundsOf(ring);
  const taken = shapes.filter((shape) => shape.kind !== 'zone').map((shape) => boundsOf(shape.rings[0]));
  const steps = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
  const spots = steps.flatMap((across) => steps.map((down) => [left + across * (right - left), top + down * (bottom - top)]));
  const room = (/** @type {number[]} */ [x, y]) =>
    Math.min(...taken.map((box) => Math.hypot(Math.max(box.left - x, 0, x - box.right) / 2, Math.max(box.top - y, 0, y - box.bottom))));
  const best = spots.map((spot) => ({ spot, room: room(spot) })).reduce((one, other) => (other.room > one.room ? other : one));
  return best.room > 2 * FONT ? best.spot : null;
}

/**
 * A name, with its figure below, as large as fits; nothing where that would be too small to read.
 * @param {string} name
 * @param {string | undefined} value
 * @param {number[] | null} at
 * @param {number[][]} ring
 * @param {string} kind
 */
function label(name, value, at, ring, kind) {
  const { left, right, top, bottom } = boundsOf(ring);
  const size = Math.min(FONT, (0.85 * (right - left)) / (LETTER * name.length), (bottom - top) / 3);
  return at && size >= SMALLEST_FONT && svg(
    'text',
    { class: `mall-${kind}-name`, x: at[0].toFixed(1), y: (at[1] + (value ? -0.25 : 0.35) * size).toFixed(1), 'font-size': size.toFixed(1) },
    name,
    value && svg('tspan', { x: at[0].toFixed(1), dy: '1.2em' }, value),
  );
}
