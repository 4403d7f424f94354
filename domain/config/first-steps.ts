// What set-up suggests to a new club.
const CURRENCIES = {
  EUR: 'AD AT BE BG CY DE EE ES FI FR GR HR IE IT LT LU LV MC ME MT NL PT SI SK SM VA',
  GBP: 'GB GG IM JE',
  USD: 'US EC PA PR SV',
  CHF: 'CH LI',
};
// Each of these starts with the code of its country.
const OWN =
  'AED ARS AUD BRL CAD CLP CNY COP CZK DKK EGP GHS HKD HUF IDR ILS INR ISK JPY KES KRW MAD MXN MYR NGN NOK NZD PEN PHP PKR PLN RON RSD SAR SEK SGD THB TRY TWD UAH UYU VND ZAR';

interface WithZones {
  timeZones?: string[];
  getTimeZones?: () => string[] | undefined;
}

/** Undefined where we do not know it. */
export function currencyIn(timeZone: string): string | undefined {
  const countries = {
    ...CURRENCIES,
    ...Object.fromEntries(OWN.split(' ').map((code) => [code, code.slice(0, 2)])),
  };
  const hasZone = (region: string): boolean => {
    const locale = new Intl.Locale('und', { region }) as WithZones;
    return !!(locale.getTimeZones?.() ?? locale.timeZones)?.includes(timeZone);
  };
  return Object.entries(countries)
    .find(([, regions]) => regions.split(' ').some(hasZone))?.[0]
    .toLowerCase();
}

export const READY_PLANS = {
  adult: 'Adult',
  junior: 'Junior',
  family: 'Family',
  life: 'Life',
} as const;
type Ready = keyof typeof READY_PLANS;

const FAMILY = [
  { plan: 'adult', count: 1 },
  { plan: 'junior', count: 4 },
] as const;

/** Those that were given a price, as entries of the configuration. They renew one another. */
export function readyPlans(prices: Partial<Record<Ready, number>>, starts?: string): object[] {
  const codes = (Object.keys(READY_PLANS) as Ready[]).filter((code) => prices[code] !== undefined);
  const yearly = {
    term: starts ? { kind: 'fixed', length: 'P1Y', starts } : { kind: 'rolling', length: 'P1Y' },
    grace: 'P30D',
  };
  const seats = prices.family === undefined ? [] : FAMILY;
  // A seat is of a plan, so a family needs these even where nobody can buy them.
  const unsold = seats.map(({ plan }) => plan).filter((code) => !codes.includes(code));
  return [...codes, ...unsold].map((code) => ({
    ...{ code, name: READY_PLANS[code], price: prices[code] ?? 0, track: codes[0] },
    sale: codes.includes(code) ? 'open' : 'staff',
    ...(code === 'life' ? { term: { kind: 'lifetime' } } : yearly),
    seats: code === 'family' ? seats : [],
  }));
}
