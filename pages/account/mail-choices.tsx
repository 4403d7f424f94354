import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import type { Key } from '../../domain/languages/en.js';
import { updateMember, type MemberEdit } from '../../ledger/members/update-member.js';
import type { Member } from '../../ledger/records/member.js';
import { usePage } from '../frame/context.js';
import { ticked } from '../frame/inputs.js';
import { action, FOR_MEMBERS, type Page } from '../frame/page.js';
import { Card } from '../parts/blocks.js';
import { Button } from '../parts/form.js';

const KINDS = ['reminders', 'announcements'] as const;

function wordsFor(
  kind: (typeof KINDS)[number],
  word: 'title' | 'on' | 'off' | 'turnOn' | 'turnOff' | 'areOn' | 'areOff',
): Key {
  return kind === 'reminders' ? `reminders.${word}` : `announcements.${word}`;
}

export function MailChoices({ member }: { member: Member }): VNode {
  const { t } = usePage();
  const isOn = { reminders: !member.mailStop, announcements: member.announcements };
  return (
    <>
      {KINDS.map((kind) => (
        <Card
          title={t(wordsFor(kind, 'title'))}
          aside={
            <Button action={`/account/${kind}`} hidden={{ on: isOn[kind] ? undefined : 'yes' }}>
              {t(wordsFor(kind, isOn[kind] ? 'turnOff' : 'turnOn'))}
            </Button>
          }
        >
          <p>{t(wordsFor(kind, isOn[kind] ? 'on' : 'off'), { email: member.email })}</p>
        </Card>
      ))}
    </>
  );
}

export function mailChoiceActions(account: Page): Page[] {
  return KINDS.map((kind) =>
    action(
      {
        path: `/account/${kind}`,
        ...FOR_MEMBERS,
        about: aboutWhatIsVisible,
        body: z.object({ on: ticked }),
        on: account,
      },
      async ({ t, body: { on }, write, caller }) => {
        const edit: MemberEdit =
          kind === 'reminders' ? { mailStop: on ? null : 'opted-out' } : { announcements: on };
        await write((change) =>
          updateMember(change, caller.memberId ?? '', edit, 'Chosen on the account page'),
        );
        return { to: '/account', notice: t(wordsFor(kind, on ? 'areOn' : 'areOff')) };
      },
    ),
  );
}
