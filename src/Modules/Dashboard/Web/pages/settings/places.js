// Time zones and currencies, from the browser's own tables.

const EURO_COUNTRIES = 'AD AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MC ME MT NL PT SI SK SM VA'.split(' ');

/** The first two letters of each are its country's. */
const NATIONAL_CURRENCIES = (
  'AED ALL ARS AUD BAM BDT BHD BOB BRL CAD CHF CLP CNY COP CRC CZK DKK DOP DZD EGP ETB GBP GEL GHS GTQ HKD '
  + 'HNL HUF IDR ILS INR ISK JMD JOD JPY KES KRW KWD KZT LKR MAD MDL MKD MMK MUR MXN MYR NGN NOK NPR NZD OMR '
  + 'PEN PHP PKR PLN PYG QAR RON RSD RUB SAR SEK SGD THB TND TRY TWD TZS UAH UGX USD UYU UZS VND ZAR ZMW'
).split(' ');

const COUNTRIES = [...EURO_COUNTRIES, ...NATIONAL_CURRENCIES.map((currency) => currency.slice(0, 2))];

export const zoneOptions = () => ['UTC', ...Intl.supportedValuesOf('timeZone').filter((zone) => zone !== 'UTC')]
  .map((zone) => ({ value: zone, label: zone.replaceAll('_', ' ') }));

/** @param {string} code */
export const currencyName = (code) =>
  (/^[a-z]{3}$/i.test(code) ? `${code} · ${new Intl.DisplayNames(undefined, { type: 'currency' }).of(code)}` : code);

export const currencyOptions = () => [
  { value: '', label: 'None' },
  ...[...new Set(['EUR', 'GBP', 'USD', ...Intl.supportedValuesOf('currency')])].map(
    (code) => ({ value: code, label: currencyName(code) }),
  ),
];

/**
 * The file knows where the shop is better than the browser does, which may be an accountant's or on holiday.
 * @param {{ currency?: string, country?: string }} sales The commonest of each in the sales, if they state any.
 * @returns {{ timezone: string, currency: string | undefined, reasons: { timezone: string, currency: string } }}
 */
export function propose(sales) {
  const browserZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const fileCountry = countryNamed(sales.country)
    ?? NATIONAL_CURRENCIES.find((code) => code === sales.currency)?.slice(0, 2);
  const fileZones = zonesOf(fileCountry);
  const isZoneFromFile = fileZones.length === 1 && fileZones[0] !== browserZone;
  const country = fileCountry ?? COUNTRIES.find((code) => zonesOf(code).includes(browserZone))
    ?? new Intl.Locale(navigator.language).region;
  const fromFile = 'From the country or currency in your sales.';
  const fromBrowser = 'From this browser.';
  return {
    timezone: isZoneFromFile ? fileZones[0] : browserZone,
    currency: sales.currency ?? currencyOf(country),
    reasons: {
      timezone: isZoneFromFile ? fromFile : fromBrowser,
      currency: sales.currency || fileCountry ? fromFile : fromBrowser,
    },
  };
}

/** @param {string} [country] */
const currencyOf = (country) =>
  (EURO_COUNTRIES.includes(country ?? '')
    ? 'EUR'
    : NATIONAL_CURRENCIES.find((currency) => currency.slice(0, 2) === country));

/** @param {string} [name] In English, or as its code. */
function countryNamed(name) {
  const names = new Intl.DisplayNames('en', { type: 'region' });
  return COUNTRIES.find((code) => [code, names.of(code)].some((known) => known?.toLowerCase() === name?.toLowerCase()));
}

/**
 * Empty in a browser that does not know.
 * @param {string} [country]
 * @returns {string[]}
 */
function zonesOf(country) {
  const locale = /** @type {any} */ (country && new Intl.Locale('und', { region: country }));
  return locale?.getTimeZones?.() ?? locale?.timeZones ?? [];
}
