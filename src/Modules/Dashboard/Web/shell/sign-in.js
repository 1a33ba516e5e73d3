import { h, messageOf, send } from '../lib/index.js';
import { brand } from './frame.js';

export function showSignIn() {
  const key = h('input', { id: 'key', type: 'password', autocomplete: 'current-password', required: true, 'aria-describedby': 'refusal' });
  const refusal = h('p', { id: 'refusal', class: 'bad', role: 'alert' });

  /** @param {SubmitEvent} event */
  async function signIn(event) {
    event.preventDefault();
    try {
      await send('POST', 'session', { body: { key: key.value.trim() } });
      location.reload();
    } catch (error) {
      refusal.textContent = messageOf(error);
      key.select();
    }
  }

  document.title = 'Sign in · LiveInsight';
  document.body.append(h('main', { class: 'sign-in' }, h(
    'form',
    { class: 'card', onsubmit: signIn },
    brand(),
    h('h1', null, 'Sign in'),
    h('label', { for: 'key' }, 'Access key'),
    key,
    refusal,
    h('button', { class: 'button primary' }, 'Sign in'),
    h(
      'p',
      { class: 'note' },
      'An admin can make you a key under Settings, People, or with ',
      h('code', null, 'liveinsight keys add'),
      '.',
    ),
  )));
  key.focus();
}
