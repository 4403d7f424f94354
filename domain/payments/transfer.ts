// How to pay by bank transfer, the same on pages, papers and in letters.
import { inFours } from '../check-digits.js';
import type { Organisation } from '../config/config.js';
import type { Translator } from '../languages/translator.js';
import { amountAsText } from '../words.js';

export interface Transfer {
  amount: number;
  reference: string;
}

/** What a payer types into their bank's form, by label. */
export function transferDetails(
  { bank, currency }: Organisation,
  { amount, reference }: Transfer,
  t: Translator,
): [string, string][] {
  const details = {
    [t('label.amount')]: amount > 0 && t.money(amount, currency),
    [t('transfer.to')]: bank?.name,
    IBAN: bank?.iban && inFours(bank.iban),
    BIC: bank?.bic,
    [t('transfer.sortCode')]: bank?.sortCode,
    [t('transfer.account')]: bank?.account,
    [t('transfer.reference')]: inFours(reference),
  };
  return Object.entries(details).flatMap(([label, value]) => (value ? [[label, value]] : []));
}

/** The text of an EPC QR code, which a banking app reads. Null unless it is in euros to an IBAN. */
export function epcText(
  { bank, currency }: Organisation,
  { amount, reference }: Transfer,
): string | null {
  if (currency !== 'eur' || !bank?.iban || amount < 1 || amount > 99_999_999_999) return null;
  const { bic = '', name, iban } = bank;
  const sum = `EUR${amountAsText(amount, currency)}`;
  return ['BCD', '002', '1', 'SCT', bic, name, iban, sum, '', reference].join('\n');
}

export const QR_PATH = '/join/transfer/qr.png';

/** The picture is made from its address alone, so it tells nothing about who is a member. */
export function qrPathOf(organisation: Organisation, transfer: Transfer): string | null {
  const { amount, reference } = transfer;
  return epcText(organisation, transfer) && `${QR_PATH}?reference=${reference}&amount=${amount}`;
}
