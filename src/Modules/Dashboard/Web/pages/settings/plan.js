/** @typedef {import('../../lib/index.js').Row} Row */
/** @typedef {[number, number]} Point */

/** The drawing's width, in the units of its SVG. */
export const WIDTH = 1000;

// Plans are in degrees. A picture has no place on Earth, so it is laid out about 100 m wide, just off 0° 0°.
const PICTURE_CORNER = 0.01;
const PICTURE_WIDTH = 0.0009;
const LARGEST_PICTURE = 2000;

/** A venue's GeoJSON and sensors while they are edited, and the mapping between degrees and the drawing. */
export class Plan {
  /** @type {Row} */
  #geojson = { type: 'FeatureCollection', features: [] };
  /** @type {number[]} West, south, east and north. */
  #box = [0, 0, 1, 1];

  /**
   * @param {Row} venue Its settings.
   * @param {string | null} [picture]
   */
  constructor(venue, picture = null) {
    /** @type {Row[]} */
    this.sensors = Object.entries(venue.sensors ?? {}).map(([id, sensor]) => ({ ...sensor, id }));
    if (venue.floor_plan) this.useGeoJson(venue.floor_plan);
    this.picture = picture;
  }

  /** @returns {Row[]} GeoJSON features. */
  get areas() {
    return this.#geojson.features.filter((/** @type {Row} */ feature) => ringsOf(feature).length > 0);
  }

  get isEmpty() {
    return !this.picture && this.areas.length === 0;
  }

  get height() {
    return this.toDrawing([this.#box[0], this.#box[1]])[1];
  }

  /** @param {string} text */
  useGeoJson(text) {
    /** @type {Row | undefined} */
    let parsed;
    try {
      parsed = JSON.parse(text);
    } catch {
      // The check below says what is wanted.
    }
    const points = Array.isArray(parsed?.features) ? parsed.features.flatMap(ringsOf).flat() : [];
    if (!parsed || points.length === 0) throw new Error('This file is not a GeoJSON floor plan with polygons.');
    this.#geojson = parsed;
    this.#box = parsed.picture_box ?? boxAround(points);
    this.picture = null;
  }

  /** The areas that were drawn over an earlier picture stay. @param {File} file */
  async usePicture(file) {
    const image =
      await createImageBitmap(file).catch(() => Promise.reject(new Error('Choose a PNG, JPEG or WebP picture.')));
    const scale = Math.min(1, LARGEST_PICTURE / Math.max(image.width, image.height));
    const canvas =
      Object.assign(document.createElement('canvas'), { width: image.width * scale, height: image.height * scale });
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    this.picture = canvas.toDataURL('image/webp', 0.85);
    const north = PICTURE_CORNER + PICTURE_WIDTH;
    this.#box = [
      PICTURE_CORNER, north - (PICTURE_WIDTH * image.height) / image.width, PICTURE_CORNER + PICTURE_WIDTH, north,
    ];
    const features = this.#geojson.picture_box ? this.#geojson.features : [];
    this.#geojson = { type: 'FeatureCollection', picture_box: this.#box, features };
  }

  /** @param {Point[]} corners In the drawing. */
  addArea(corners) {
    const ring = [...corners, corners[0]].map((corner) => this.toDegrees(corner));
    const properties = { name: `Area ${this.areas.length + 1}` };
    this.#geojson.features.push({ type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring] } });
  }

  /** @param {Row} area */
  removeArea(area) {
    this.#geojson.features.splice(this.#geojson.features.indexOf(area), 1);
  }

  /** @param {Point} point In the drawing. */
  addSensor(point) {
    const [longitude, latitude] = this.toDegrees(point);
    this.sensors.push({ id: `sensor-${this.sensors.length + 1}`, latitude, longitude });
  }

  /** @param {Row} area */
  outlinesOf(area) {
    return ringsOf(area).map((ring) => ring.map((point) => this.toDrawing(point)));
  }

  /** @type {(point: Point) => Point} */
  toDrawing([longitude, latitude]) {
    const [west, , east, north] = this.#box;
    const scale = WIDTH / (east - west);
    return [(longitude - west) * scale, (north - latitude) * scale * this.#stretch];
  }

  /** @type {(point: Point) => Point} */
  toDegrees([x, y]) {
    const [west, , east, north] = this.#box;
    const scale = WIDTH / (east - west);
    return [Number((west + x / scale).toFixed(9)), Number((north - y / scale / this.#stretch).toFixed(9))];
  }

  toSettings() {
    if (this.areas.length === 0) throw new Error('Choose a plan, and draw at least one area on it.');
    const twice = this.sensors.find((sensor, index) => this.sensors.findIndex(({ id }) => id === sensor.id) !== index);
    if (twice) throw new Error(`Two sensors have the id ${twice.id}. Give each the id that it reports.`);
    return {
      floor_plan: JSON.stringify(this.#geojson),
      sensors: Object.fromEntries(this.sensors.map(({ id, ...rest }) => [id, rest])),
    };
  }

  /** Away from the equator a degree of latitude is longer than one of longitude. */
  get #stretch() {
    return 1 / Math.cos((this.#box[3] * Math.PI) / 180);
  }
}

/**
 * The outer ring of each of a feature's polygons.
 * @param {Row} feature
 * @returns {Point[][]}
 */
function ringsOf(feature) {
  const { type, coordinates } = feature?.geometry ?? {};
  const polygons = type === 'Polygon' ? [coordinates] : type === 'MultiPolygon' ? coordinates : [];
  return polygons.map((/** @type {Point[][]} */ rings) => rings?.[0]).filter(Array.isArray);
}

/** @param {Point[]} points */
export function boxAround(points) {
  return points.reduce(
    ([west, south, east, north], [x, y]) =>
      [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}
