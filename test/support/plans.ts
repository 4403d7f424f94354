export const ZONE = 'Australia/Sydney';

export const annual = {
  code: 'annual',
  name: 'Annual',
  price: 12000,
  term: { kind: 'rolling', length: 'P1Y' },
  grace: 'P60D',
};

export function plan(code: string, overrides = {}) {
  return { ...annual, code, name: code, ...overrides };
}

export function configWith(plans: object[] = [annual], rest = {}) {
  return {
    organisation: { name: 'Harbour Rowing Club', timeZone: ZONE, currency: 'usd' },
    chapters: [
      { code: 'north', name: 'North Bay' },
      { code: 'south', name: 'South Bay' },
    ],
    plans,
    ...rest,
  };
}
