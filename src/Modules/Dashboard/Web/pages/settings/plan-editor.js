import { h, messageOf, segmented, svg } from '../../lib/index.js';
import { removal } from './entry.js';
import { boxAround, WIDTH } from './plan.js';

/** @typedef {import('./plan.js').Point} Point */
/** @typedef {import('../../lib/index.js').Row} Row */

/** In the drawing's units: a shorter drag is a click, and a click this near the first corner closes the shape. */
const NEAR = 14;
const MOST_LABELS = 80;

const TOOLS = [
  { value: 'area', label: 'Draw areas', help: 'Drag a rectangle, or click each corner and then the first again.' },
  { value: 'sensor', label: 'Place sensors', help: 'Click where a sensor is, then type the id that it reports.' },
];

/** @type {(a: Point, b: Point) => boolean} */
const isNear = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) < NEAR;

/** @type {(from: Point, to: Point) => Point[]} */
const rectangle = (from, to) => [from, [to[0], from[1]], to, [from[0], to[1]]];

/** Draws areas and places sensors over a picture or a GeoJSON plan. */
export class PlanEditor {
  element = h('div', { class: 'plan-editor' });
  #tool = TOOLS[0];
  #drawing = svg('svg', { role: 'img', 'aria-label': 'The floor plan' });
  #draft = svg('polygon', { class: 'draft' });
  #refusal = h('p', { class: 'bad', role: 'alert' });
  /** @type {Point[]} */
  #corners = [];
  /** @type {Point | null} */
  #pressedAt = null;

  /** @param {import('./plan.js').Plan} plan */
  constructor(plan) {
    this.plan = plan;
    this.#drawing.onpointerdown = (event) => {
      this.#drawing.setPointerCapture(event.pointerId);
      this.#pressedAt = this.#pointOf(event);
    };
    this.#drawing.onpointermove = (event) => this.#showDraft(this.#pointOf(event));
    this.#drawing.onpointerup = (event) => this.#release(this.#pointOf(event));
    this.#draw();
  }

  /** @type {(event: PointerEvent) => Point} */
  #pointOf(event) {
    const { x, y } =
      new DOMPoint(event.clientX, event.clientY).matrixTransform(this.#drawing.getScreenCTM()?.inverse());
    return [x, y];
  }

  /** @param {Point} point */
  #showDraft(point) {
    const isDragging = this.#pressedAt && this.#corners.length === 0 && this.#tool.value === 'area';
    const corners = isDragging && this.#pressedAt ? rectangle(this.#pressedAt, point) : [...this.#corners, point];
    this.#draft.setAttribute('points', corners.join(' '));
  }

  /** @param {Point} point */
  #release(point) {
    const start = this.#pressedAt;
    this.#pressedAt = null;
    if (!start) return;
    if (this.#tool.value === 'sensor') this.plan.addSensor(point);
    else if (this.#corners.length === 0 && !isNear(start, point)) this.plan.addArea(rectangle(start, point));
    else if (this.#corners.length >= 3 && isNear(this.#corners[0], point)) this.plan.addArea(this.#corners);
    else return void this.#corners.push(point);
    this.#draw();
    /** @type {NodeListOf<HTMLInputElement>} */
    const names = this.element.querySelectorAll(`input.${this.#tool.value}`);
    names[names.length - 1].select();
  }

  /** @param {File | undefined} file */
  async #open(file) {
    if (!file) return;
    try {
      if (file.type.startsWith('image/')) await this.plan.usePicture(file);
      else this.plan.useGeoJson(await file.text());
      this.#refusal.textContent = '';
    } catch (error) {
      this.#refusal.textContent = messageOf(error);
    }
    this.#draw();
  }

  #draw() {
    const { plan } = this;
    const picker =
      h('input', { type: 'file', accept: 'image/*,.geojson,.json', onchange: () => this.#open(picker.files?.[0]) });
    const choose = (/** @type {string} */ tool) => {
      this.#tool = TOOLS.find(({ value }) => value === tool) ?? TOOLS[0];
      this.#draw();
    };
    this.#corners = [];
    this.#draft.removeAttribute('points');
    this.#drawPlan();
    this.element.replaceChildren(this.#refusal, ...(plan.isEmpty ? [h(
      'label',
      { class: 'plan-empty picker' },
      h('strong', null, 'Choose a picture of the floor, or a GeoJSON plan'),
      h('span', { class: 'note' }, 'A photo of the fire escape plan will do.'),
      picker,
    )] : [
      h(
        'div',
        { class: 'row' },
        segmented('Tool', TOOLS, this.#tool.value, choose),
        h('span', { class: 'note' }, this.#tool.help),
        h('label', { class: 'button picker' }, 'Choose another file', picker),
      ),
      h('div', { class: 'plan-work' }, this.#drawing, this.#list()),
    ]));
  }

  #drawPlan() {
    const { plan } = this;
    const { areas } = plan;
    /** @param {Row} area */
    const label = (area) => {
      const [left, top, right, bottom] = boxAround(plan.outlinesOf(area)[0]);
      return svg('text', { x: (left + right) / 2, y: (top + bottom) / 2 }, area.properties?.name ?? '');
    };
    const sensors = plan.sensors.filter((sensor) => sensor.latitude !== undefined).map((sensor) => {
      const [x, y] = plan.toDrawing([sensor.longitude, sensor.latitude]);
      return svg('g', null, svg('circle', { cx: x, cy: y, r: 9 }), svg('text', { x, y: y + 28 }, sensor.id));
    });
    this.#drawing.setAttribute('viewBox', `0 0 ${WIDTH} ${plan.height}`);
    this.#drawing.replaceChildren(svg(
      'g',
      null,
      plan.picture && svg('image', { href: plan.picture, width: WIDTH, height: plan.height }),
      areas.flatMap((area) => plan.outlinesOf(area)).map((outline) => svg('polygon', { points: outline.join(' ') })),
      areas.length <= MOST_LABELS && areas.map(label),
      sensors,
      this.#draft,
    ));
  }

  #list() {
    const { plan } = this;
    /** @type {(kind: string, label: string, name: string, rename: (to: string) => void, drop: () => void) => Node} */
    const line = (kind, label, name, rename, drop) => {
      const input = h('input', { class: kind, 'aria-label': label, value: name, required: kind === 'sensor' });
      input.oninput = () => {
        rename(input.value.trim());
        this.#drawPlan();
      };
      // Enter ends the name, and must not save a plan that is half drawn.
      input.onkeydown = (event) => event.key !== 'Enter';
      return h('div', { class: 'copyable' }, input, removal(label, () => [drop(), this.#draw()]));
    };
    return h(
      'div',
      { class: 'plan-list' },
      h('h3', null, 'Areas'),
      plan.areas.map((area, index) => line(
        'area', `Area ${index + 1}`, area.properties?.name ?? '',
        (name) => Object.assign(area, { properties: { ...area.properties, name } }), () => plan.removeArea(area),
      )),
      h('h3', null, 'Sensors'),
      plan.sensors.map((sensor, index) => line(
        'sensor', `Sensor ${index + 1}`, sensor.id,
        (id) => Object.assign(sensor, { id }), () => plan.sensors.splice(index, 1),
      )),
    );
  }
}
