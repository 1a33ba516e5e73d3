import { apiUrl } from './api.js';

const RETRY_MS = 2000;

/** @typedef {'connecting' | 'live' | 'lost'} Connection */

/** @type {Set<(topics: string[] | null) => void>} */
const followers = new Set();

/**
 * @param {(topics: string[] | null) => void} follower Told what changed; null after a gap, when anything may have.
 * @param {AbortSignal} until
 */
export function follow(follower, until) {
  followers.add(follower);
  until.addEventListener('abort', () => followers.delete(follower));
}

/**
 * Listens to the server's changes. A hidden tab lets go, since a browser has only six connections to one server.
 * @param {(connection: Connection) => void} report
 * @returns {Promise<void>} Settles once the first attempt is over. What is read after that misses no change.
 */
export function connect(report) {
  /** @type {EventSource | undefined} */
  let source;
  let retry = 0;
  let isFirst = true;
  let wasLive = false;

  return new Promise((resolve) => {
    /** @param {Connection} connection */
    const become = (connection) => {
      wasLive = connection === 'live';
      report(connection);
      if (connection === 'live' && !isFirst) tell(null);
      isFirst = false;
      resolve();
    };

    const open = () => {
      clearTimeout(retry);
      source?.close();
      if (document.hidden) return become('connecting');
      source = new EventSource(apiUrl('stream'));
      source.addEventListener('ready', () => become('live'));
      source.addEventListener('change', (event) => tell(JSON.parse(event.data).topics));
      // Browsers give up for good on an error status, so reconnecting is not left to them.
      source.onerror = () => {
        source?.close();
        // A change of settings ends the stream too, so it is lost only once a new attempt has failed.
        retry = setTimeout(open, wasLive ? 0 : RETRY_MS);
        if (wasLive) wasLive = false;
        else become('lost');
      };
    };

    document.addEventListener('visibilitychange', open);
    open();
    // A proxy that buffers the stream must not keep the page blank.
    setTimeout(() => isFirst && become('connecting'), RETRY_MS);
  });
}

/** @param {string[] | null} topics */
function tell(topics) {
  for (const follower of [...followers]) follower(topics);
}
