// Reads what has really happened to a member, from the same records that staff see.
import { dayInWords } from '../../domain/calendar.js';
import { lastDayOf } from '../../domain/terms/term.js';
import { readAccess } from '../../ledger/access/read-access.js';
import { listAudit, type AuditEntry } from '../../ledger/audit/list-audit.js';
import type { Ledger, Reading } from '../../ledger/records/ledger.js';
import { lookUpMember } from '../../ledger/records/member.js';
import { listMessages } from '../../ledger/messages/list-messages.js';
import { allRows } from '../../ledger/records/lists.js';
import { findTerm } from '../../ledger/records/term.js';

export interface Happening {
  id: string;
  at: Date;
  /** An audit action or a template. */
  what: string;
  words: string;
}

export async function happeningsOf(ledger: Ledger, email: string): Promise<Happening[]> {
  const reading = await ledger.read();
  if (!(await lookUpMember(reading, email))) return [];
  const happenings: Happening[] = [];
  for (const entry of await allRows((page) => listAudit(reading, { member: email }, page))) {
    const words = await inWords(reading, entry);
    if (!words) continue;
    const { active } = await readAccess(ledger, email, { at: entry.at });
    happenings.push({
      id: `entry/${entry.id}`,
      at: entry.at,
      what: entry.action,
      words: `${words} Access: ${active ? 'yes' : 'no'}.`,
    });
  }
  for (const message of await allRows((page) => listMessages(reading, { member: email }, page))) {
    const { id, template, subject, finishedAt, state, reason } = message;
    if (finishedAt)
      happenings.push({
        id,
        at: finishedAt,
        what: template,
        words: `gets ${template}: "${subject}"`,
      });
    else if (state === 'suppressed') {
      happenings.push({
        id,
        at: reading.now,
        what: state,
        words: `will not get ${template} (${reason})`,
      });
    }
  }
  return happenings;
}

async function inWords(
  reading: Reading,
  { action, termId }: AuditEntry,
): Promise<string | undefined> {
  if (action === 'term.created' && termId) {
    const term = await findTerm(reading, termId);
    const seconds = (Number(term.endsAt) - Number(term.startsAt)) / 1000;
    const length = seconds < 3600 ? `of ${seconds} s` : `to ${dayInWords(lastDayOf(term) ?? '')}`;
    return `has a new ${term.planCode} term ${length}, as the workflow term/${term.id}.`;
  }
  return {
    'term.renewed': 'has renewed, so the old term has no more to say.',
    'term.active': 'moves on to the new term, with no gap.',
    'term.expiring': 'reaches the end, and grace begins.',
    'term.expired': 'reaches the cutoff.',
  }[action];
}
