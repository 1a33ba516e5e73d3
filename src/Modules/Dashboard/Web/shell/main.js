import { ApiError, get } from '../lib/api.js';
import { h, session, state } from '../lib/index.js';
import { loadCatalog } from '../lib/catalog.js';
import { connect } from '../lib/feed.js';
import { applyTheme, onSystemTheme } from '../lib/theme.js';
import { View } from '../lib/view.js';
import { Frame } from './frame.js';
import { loadPages, pages } from './pages.js';
import { showSignIn } from './sign-in.js';

const AVAILABILITY_REST_MS = 3000;

applyTheme();
onSystemTheme(applyTheme);
if (await readSession()) await start();
else showSignIn();

/** False when the server wants a key first. */
async function readSession() {
  try {
    Object.assign(session, await get('session'));
    return true;
  } catch (error) {
    return !(error instanceof ApiError && error.status === 401);
  }
}

async function start() {
  const frame = new Frame();
  // A revoked key or an expired session: loading again shows the sign-in at the same address.
  addEventListener('signedout', () => location.reload(), { once: true });
  await Promise.all([loadPages(), loadCatalog(), connect((connection) => {
    frame.showConnection(connection);
    if (connection === 'lost') void readSession();
  })]);

  const everywhere = new View(frame.banners, h('div'));
  /** @type {{ name: string, subject: string, view: View } | undefined} */
  let shown;
  const available = new Set(pages.filter((page) => !page.available).map((page) => page.name));
  const drawNavigation = () => frame.showNavigation(pages.filter(({ name }) => available.has(name) || name === shown?.name), shown?.name);

  function route() {
    applyTheme();
    const page = pages.find(({ name, alias }) => [name, alias].includes(state.get('page') ?? '')) ?? pages[0];
    const subject = JSON.stringify(page.subjects?.map((name) => state.all(name).length === 1 && state.get(name)) ?? null);
    if (shown?.name === page.name && shown.subject === subject) {
      shown.view.refresh();
    } else {
      shown?.view.close();
      shown = { name: page.name, subject, view: frame.open(page, shown !== undefined) };
      page.mount(shown.view);
    }
    everywhere.refresh();
    drawNavigation();
  }

  for (const page of pages) {
    page.everywhere?.(everywhere);
    everywhere.live({ topics: page.topics, rest: AVAILABILITY_REST_MS }, async () => {
      if (available.has(page.name) || !(await page.available?.())) return;
      available.add(page.name);
      drawNavigation();
    });
  }

  addEventListener('popstate', route);
  onSystemTheme(route);
  document.addEventListener('click', followLink);
  route();
}

/** Links within the dashboard change the page without loading it again. @param {MouseEvent} event */
function followLink(event) {
  const link = event.target instanceof Element && event.target.closest('a[href^="?"]')?.getAttribute('href');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  state.go(link);
}
