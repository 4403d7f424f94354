// Stripe's minor units, which differ from Intl's: it counts ISK, UGX, HUF and TWD in hundredths.
const NO_DECIMALS = 'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf'.split(' ');
const THREE_DECIMALS = 'bhd jod kwd omr tnd'.split(' ');

export function decimalsOf(currency: string): number {
  if (NO_DECIMALS.includes(currency)) return 0;
  return THREE_DECIMALS.includes(currency) ? 3 : 2;
}

export function moneyInWords(amount: number, currency: string, locale = 'en'): string {
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency });
  return format.format(amount / 10 ** decimalsOf(currency));
}

/** `amount * part / whole`, rounded half up, once, with no floating point. */
export function shareOf(amount: number | bigint, part: number, whole: number | bigint): number {
  const doubled = 2n * BigInt(amount) * BigInt(part);
  return Number((doubled + BigInt(whole)) / (2n * BigInt(whole)));
}

/** Krónur and Ugandan shillings are counted in hundredths, but only whole ones can be paid. */
export function payable(amount: number, currency: string): number {
  return ['isk', 'ugx'].includes(currency) ? Math.round(amount / 100) * 100 || 0 : amount;
}
