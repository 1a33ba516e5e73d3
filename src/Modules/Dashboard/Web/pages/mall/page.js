import { get } from '../../lib/index.js';
import { addCalibration, addDoors, addEntries } from './counters.js';
import { addHourlyConversion, addWeekHours } from './hours.js';
import { addKeyFigures } from './key-figures.js';
import { addCrowding, addFloorPlan } from './live.js';
import { addFlows, addPaths } from './routes.js';
import { mallScope } from './scope.js';
import { addFunnel, addStores } from './stores.js';
import { addAreas, addDwell, addTimeline } from './traffic.js';

const CARDS = [
  addKeyFigures, addFloorPlan, addCrowding, addEntries, addDoors, addWeekHours, addHourlyConversion, addTimeline, addFunnel,
  addFlows, addPaths, addAreas, addDwell, addStores, addCalibration,
];

/** @type {import('../../lib/index.js').Page} */
export default {
  title: 'Footfall',
  alias: 'footfall',
  icon: 'M3 6.5 9 4l6 2.5L21 4v13.5L15 20l-6-2.5L3 20zM9 4v13.5M15 6.5V20',
  order: 10,
  available: async () => (await get('venues')).length > 0,
  topics: ['traffic'],
  mount(view) {
    const scope = mallScope(view);
    for (const add of CARDS) add(view, scope);
  },
};
