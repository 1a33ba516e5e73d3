import { format, get, send } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, addition, entries, entry, removal } from './entry.js';
import { PlanEditor } from './plan-editor.js';
import { Plan } from './plan.js';
import { entriesOf, newEntry, readSettings, remove, save, topics } from './saving.js';

/** @typedef {import('./saving.js').Settings} Settings */

const SECTION = 'mall/venues';

/** @param {string} venue */
const pictureRoute = (venue) => `settings/pictures/${encodeURIComponent(venue)}`;

/** @param {import('../../lib/index.js').View} view */
export function mall(view) {
  view.card({ title: 'Floor plans', topics }, async (card, signal) => {
    const settings = await readSettings(signal);
    const lines = entriesOf(settings, SECTION).map((venue) => {
      const { path, name, value } = venue;
      const areas = value.floor_plan?.startsWith('{') && format.counted(new Plan(value).areas.length, 'area');
      return entry({
        title: name,
        detail: [areas, format.counted(Object.keys(value.sensors ?? {}).length, 'sensor')].filter(Boolean).join(' · '),
        of: [settings, path],
        edits: [
          action('Change', name, () => change(settings, venue)),
          removal(
            name,
            () => remove(path, name, 'Its floor plan and sensors are removed. The footfall that was counted stays.'),
          ),
        ],
      });
    });
    card.show(entries(lines, 'There is no floor plan yet.'), {
      note: 'A plan says which area each Wi-Fi or Bluetooth sensor watches. Door counters need none.',
      actions: addition('Add a floor plan', () => change(settings)),
    });
  });
}

/**
 * @param {Settings} settings
 * @param {{ path: string, name: string, value: import('../../lib/index.js').Row }} [venue]
 */
async function change(settings, venue) {
  const picture = venue ? (await get(pictureRoute(venue.name))).data : null;
  const editor = new PlanEditor(new Plan(venue?.value ?? {}, picture));
  ask({
    title: venue?.name ?? 'Add a floor plan',
    wide: true,
    fields: venue
      ? []
      : [{ name: 'name', label: 'Venue', required: true, half: true, hint: 'As your sensors name it.' }],
    extra: editor.element,
    async submit({ name = venue?.name }) {
      const path = venue?.path ?? newEntry(settings, SECTION, name);
      const changed = { ...venue?.value, ...editor.plan.toSettings() };
      const data = editor.plan.picture;
      if (data !== picture) await send('PUT', pictureRoute(name), { body: { data } });
      await save({ [path]: changed });
    },
  });
}
