// What the words in a column of statuses mean.
import type { LegacyStatus } from '../terms/by-hand.js';
import { gist } from './cells.js';

export type Status = LegacyStatus | 'unpaid';
export type Leaving = 'resigned' | 'deceased' | 'removed';

function meanings<Meaning extends string>(lists: Record<Meaning, string>): Map<string, Meaning> {
  const entries = Object.entries(lists) as [Meaning, string][];
  return new Map(
    entries.flatMap(([meaning, words]) =>
      words.split(/\s+/).map((word) => [word, meaning] as const),
    ),
  );
}

const STATUSES = meanings<Status>({
  active: `active current new grace expiring renewed paid complete completed confirmed pendingrenewal
    pendinglevelchange paidup member fullmember ingoodstanding ok yes life honorary complimentary
    trialing freetrial pendingcancel pendingcancellation activepatron subscribed unsubscribed cleaned
    nonsubscribed aktiv bezahlt passiv actif ajour paye activo activa alta pagado alcorriente actief
    betaald lid`,
  expired: `expired lapsed inactive ended abgelaufen inaktiv expire expiree echu inactif vencido
    caducado inactivo inactiva verlopen inactief`,
  cancelled: `cancelled canceled admincancelled refunded suspended terminated deleted paused onhold
    formerpatron gesperrt annule resilie suspendu cancelado suspendido geannuleerd`,
  unpaid: `pending pendingnew failed unpaid notpaid pastdue incomplete incompleteexpired
    declinedpatron unbezahlt offen impaye enattente pendiente impagado onbetaald`,
});

const LEAVINGS = meanings<Leaving>({
  resigned: `resigned left former formermember exmember archived withdrawn quit ausgetreten ehemalig
    gekundigt demissionnaire ancien ancienmembre baja opgezegd uitgeschreven oudlid`,
  deceased: 'deceased dead died verstorben decede decedee fallecido fallecida overleden',
  removed: 'removed expelled ausgeschlossen radie exclu expulsado geroyeerd',
});

export function statusNamed(text: string): Status | undefined {
  // WooCommerce puts its own mark in front.
  return STATUSES.get(gist(text.replace(/^wcm?-/, ''))) ?? (leavingNamed(text) && 'cancelled');
}

export function leavingNamed(text: string): Leaving | undefined {
  return LEAVINGS.get(gist(text));
}
