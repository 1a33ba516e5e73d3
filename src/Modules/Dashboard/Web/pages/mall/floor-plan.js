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

/** @typedef {ReturnType<typeof boundsOf>} Bounds */
/** @typedef {{ name: string, value?: string, kind: string, x: number, y: number, size: number, box: Bounds }} Label */

// In pixels: the plan is drawn at about the size that it is shown, so that its names stay readable on a phone.
const TALLEST = 560;
const MARGIN = 2;
const FONT = 13;
const SMALLEST_FONT = 7.5;

const LETTER_WIDTH = 0.56;

/**
 * Draws a floor plan, north up, with each area coloured by its reading.
 * @param {Plan} plan
 * @param {Map<string, Reading>} readings By the area's name in lower case.
 * @param {{ room: number, chosen: string | null, choose: (area: string) => void }} options The room is its greatest width.
 */
export function floorPlan(plan, readings, { room, chosen, choose }) {
  const { project, width, height } = projection(plan, room);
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
  const labels = shapes.flatMap(({ name, kind, rings: [ring], reading, label_at: middle }) => {
    const at = kind === 'area' ? project(middle) : kind === 'zone' && zones.size > 1 && clearSpot(ring, shapes);
    return (name && at && fit({ name, value: reading?.value, kind }, at, boundsOf(ring))) || [];
  });
  const frame = { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'Floor plan', style: { '--width': width } };
  return h('div', { class: 'mall-plan' }, svg('svg', frame, outlines, apart(labels).map(text)));
}

/**
 * A degree of longitude shrinks away from the equator.
 * @param {Plan} plan
 * @param {number} room
 */
function projection(plan, room) {
  const { left, right, top: south, bottom: north } = boundsOf(plan.features.flatMap((feature) => feature.geometry.coordinates[0]));
  const squeeze = Math.cos((south * Math.PI) / 180);
  const scale = Math.min(room / ((right - left) * squeeze), TALLEST / (north - south));
  return {
    width: Math.ceil((right - left) * squeeze * scale) + 2 * MARGIN,
    height: Math.ceil((north - south) * scale) + 2 * MARGIN,
    project: (/** @type {number[]} */ [x, y]) => [MARGIN + (x - left) * squeeze * scale, MARGIN + (north - y) * scale],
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
  const steps = [0.3, 0.4, 0.5, 0.6, 0.7];
  const spots = steps.flatMap((across) => steps.map((down) => [left + across * (right - left), top + down * (bottom - top)]));
  const room = (/** @type {number[]} */ [x, y]) =>
    Math.min(...taken.map((box) => Math.hypot(Math.max(box.left - x, 0, x - box.right) / 2, Math.max(box.top - y, 0, y - box.bottom))));
  const best = spots.map((spot) => ({ spot, room: room(spot) })).reduce((one, other) => (other.room > one.room ? other : one));
  return best.room > FONT ? best.spot : null;
}

/**
 * A name, with its figure below, as large as fits its shape; nothing where that would be too small to read.
 * @param {{ name: string, value?: string, kind: string }} words
 * @param {number[]} middle
 * @param {Bounds} shape
 * @returns {Label | null}
 */
function fit(words, [x, y], shape) {
  const [letters, lines] = [LETTER_WIDTH * words.name.length, words.value ? 2.4 : 1.2];
  const width = words.kind === 'zone' ? 2 * Math.min(x - shape.left, shape.right - x) : shape.right - shape.left;
  const size = Math.min(FONT, (0.9 * width) / letters, (0.9 * (shape.bottom - shape.top)) / lines);
  const [across, down] = [(size * letters) / 2, (size * lines) / 2];
  return size < SMALLEST_FONT ? null : { ...words, x, y, size, box: boundsOf([[x - across, y - down], [x + across, y + down]]) };
}

/**
 * Leaves out each label that would cover a larger one.
 * @param {Label[]} labels
 */
function apart(labels) {
  /** @type {Label[]} */
  const kept = [];
  for (const label of labels.toSorted((one, other) => other.size - one.size)) {
    const { left, right, top, bottom } = label.box;
    if (!kept.some(({ box }) => left < box.right && right > box.left && top < box.bottom && bottom > box.top)) kept.push(label);
  }
  return kept;
}

/** @param {Label} label */
function text({ name, value, kind, x, y, size }) {
  return svg(
    'text',
    { class: `mall-${kind}-name`, x: x.toFixed(1), y: (y + (value ? -0.25 : 0.35) * size).toFixed(1), 'font-size': size.toFixed(1) },
    name,
    value && svg('tspan', { x: x.toFixed(1), dy: '1.2em' }, value),
  );
}
