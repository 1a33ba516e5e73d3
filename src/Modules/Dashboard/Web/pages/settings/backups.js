import { apiUrl, badge, format, get, h, table } from '../../lib/index.js';
import { ask } from './dialogs.js';
import { action, entries, entry, removal } from './entry.js';
import { readSettings, remove, save, topics } from './saving.js';

/** @typedef {import('../../lib/index.js').View} View */

/** @param {View} view */
export function backups(view) {
  view.card({ title: 'Backups', topics: [...topics, 'backups'], poll: 10_000 }, async (card, signal) => {
    const [settings, { last }, parts] = await Promise.all([
      readSettings(signal), get('settings/backups/last', {}, signal), get('status', {}, signal),
    ]);
    const daily = settings.values.backups?.folder ? { at: '03:00', keep: 7, ...settings.values.backups } : null;
    const trouble =
      parts.find((/** @type {any} */ part) => part.component === 'daily backup' && part.condition !== 'working');
    card.show([
      trouble && h('p', { class: 'banner bad' }, trouble.detail),
      entries([
        entry({
          title: 'Daily backup',
          detail: daily
            ? `At ${daily.at}, to ${daily.folder}. The last ${daily.keep} are kept.`
            : 'A copy of everything, written to a folder each day.',
          value: daily ? badge('On', 'good') : badge('Off'),
          of: [settings, 'backups'],
          edits: [
            action(daily ? 'Change' : 'Turn on', 'Daily backup', () => change(settings, daily)),
            daily && removal(
              'the daily backup', () => remove('backups', 'the daily backup', 'Those already written stay.'),
            ),
          ],
        }),
        entry({
          title: 'Last good backup',
          detail: last && `${last.path} · ${format.bytes(last.bytes)}`,
          value: last ? format.instant(last.made_at) : 'None yet',
        }),
        entry({
          title: 'Download a backup',
          detail: 'A zip file to keep somewhere else. It leaves out the passwords and secret addresses on these pages.',
          actions: h('a', { class: 'button', href: apiUrl('settings/backups/download'), download: true }, 'Download'),
        }),
      ]),
    ], {
      note: 'To restore one, stop LiveInsight, rename the folder liveinsight-data, and copy the backup to that name. '
        + 'Sign-ins that you revoked since the backup then work again, so revoke them once more.',
    });
  });
}

/**
 * @param {import('./saving.js').Settings} settings
 * @param {import('./form.js').Values | null} daily
 */
function change({ folders }, daily) {
  ask({
    title: 'Daily backup',
    intro: 'The first is written as soon as there are sales. '
      + 'If LiveInsight is not running at the time, it catches up when it starts.',
    values: daily ?? { folder: folders.find((folder) => /backup/i.test(folder)) ?? folders[0], at: '03:00', keep: 7 },
    fields: [
      {
        name: 'folder',
        label: 'Folder',
        required: true,
        suggestions: folders,
        hint: 'Another disk is safest. To use one, add it to allowed_folders in the settings file.',
      },
      { name: 'at', label: 'Time of day', type: 'time', required: true, half: true },
      { name: 'keep', label: 'How many to keep', type: 'number', required: true, half: true },
    ],
    submit: (answers) => save({ backups: answers }),
  });
}

/** @param {View} view */
export function changes(view) {
  view.card({ title: 'Who changed what', topics }, async (card, signal) => {
    const rows = await get('settings/changes', {}, signal);
    if (rows.length === 0) return card.empty('Nothing has been changed on these pages yet.');
    card.show(table('Changes', [
      { title: 'What', cell: (row) => row.subject, wrap: true },
      { title: 'Change', cell: (row) => row.detail, wrap: true },
      { title: 'Who', cell: (row) => (row.changed_by === 'local' ? 'This computer' : row.changed_by) },
      { title: 'When', cell: (row) => format.instant(row.changed_at) },
    ], rows), { rows, note: 'Passwords and secret addresses are never listed.' });
  });
}
