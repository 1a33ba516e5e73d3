import { get } from './api.js';

/** The sales' dimensions and measures, the user's own too. The shell fills it in before any page is shown. */
export const catalog = {
  /** @type {{ dimensions: string[], measures: string[] }} */
  sales: { dimensions: [], measures: [] },
};

/** A server that is away, or a key that may not read, is for the pages to report. */
export async function loadCatalog() {
  const reply = await get('catalog').catch(() => null);
  catalog.sales = reply?.datasets.find((/** @type {{ name: string }} */ { name }) => name === 'sales') ?? catalog.sales;
}
