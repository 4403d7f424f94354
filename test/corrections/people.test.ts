import { findMember } from '../../ledger/records/member.js';
import { standingsOf } from '../../ledger/reports/standing.js';
import { openBooks } from './club.js';

let club, ada, ben;
beforeEach(async () => {
  club = await openBooks();
  [ada, ben] = [await club.member('Ada'), await club.member('Ben')];
});

const standing = async (member: string) => {
  const reading = await club.ledger.read();
  return (await standingsOf(reading, { at: reading.now }, [await findMember(reading, member)]))[0]
    .standing;
};

describe('leaving', () => {
  test('by resigning keeps the paid time, stops the mail, shows in place of lapsed, and can be undone', async () => {
    await club.buy(ada);
    const due = await club.mailDue(ada);
    expect(await club.post(`members/${ada}/leave`, { reason: 'resigned' })).toMatchObject({
      left: 'resigned',
    });
    expect([
      await club.hasAccess(ada, '2027-12-31'),
      await club.hasAccess(ada, '2028-01-01'),
    ]).toEqual([true, false]);
    // The welcome is dropped when its turn comes.
    expect(await club.mailDue(ada)).toEqual(['2027-01-01 welcome']);
    club.on('2028-06-01');
    expect(await standing(ada)).toBe('left');

    club.on('2027-01-02');
    expect(await club.delete(`members/${ada}/leave`)).toMatchObject({ left: null, leftAt: null });
    expect(await club.mailDue(ada)).toEqual(due);
  });

  test('previews the mail that a manager would no longer get', async () => {
    await club.buy(ben, 'annual', { payer: ada });
    const { id, preview } = await club.post(`members/${ada}/leave?dryRun=true`, {
      reason: 'removed',
    });
    expect(preview.messages.map(({ recipient, after }) => [recipient, after.reason])).toEqual(
      Array(5).fill([id, 'left']),
    );
  });

  test('stops a subscription, and undoing it resumes that', async () => {
    club.stripe.complete(
      (await club.post('checkouts', { plan: 'annual', member: ada, autoRenew: true })).id,
    );
    await club.hear();
    await club.post(`members/${ada}/leave`, { reason: 'resigned' });
    await club.hear();
    expect(club.stripe.subscriptions).toMatchObject([{ cancelAtPeriodEnd: true }]);
    await club.delete(`members/${ada}/leave`);
    await club.hear();
    expect(await club.billed(ada)).toEqual(['2027-01-01 to 2028-01-01 annual active renews']);
  });

  test('by removal ends terms, seats and groups at once, and undoing it gives them back', async () => {
    await club.seat(await club.buy(ben, 'family'), ada);
    await club.buy(ada);
    await club.buy(ada);
    await club.post('assignments', { member: ada, group: 'families' });
    const held = async () => {
      const { active, groups, reasons } = await club.get(`members/${ada}/access`);
      return [active, groups, reasons.length, await club.terms(ada)];
    };
    const before = await held();

    await club.post(`members/${ada}/leave`, { reason: 'removed' });
    expect((await held()).slice(0, 3)).toEqual([false, [], 0]);
    expect((await club.pay(ada, 'calendar')).flag).toBe('member_left');
    await club.post(`payments/${(await club.list('payments')).at(-1).id}/void`);
    await club.delete(`members/${ada}/leave`);
    expect(await held()).toEqual(before);
  });

  test('ends when someone who resigned pays again, unless that was a mistake', async () => {
    await club.post(`members/${ada}/leave`, { reason: 'resigned' });
    const { id } = await club.pay(ada);
    expect((await club.get(`members/${ada}`)).left).toBe(null);
    await club.patch(`payments/${id}`, { member: ben });
    expect((await club.get(`members/${ada}`)).left).toBe('resigned');
  });
});

describe('a membership passes', () => {
  test.each([undefined, true])(
    'to a widow with its terms and seats (endAccess: %s)',
    async (endAccess) => {
      const child = await club.member('Kit');
      const term = await club.buy(ada, 'family');
      await club.seat(term, ben);
      await club.seat(term, child);
      await club.buy(ada, 'family');
      await club.post(`members/${ada}/leave`, { reason: 'deceased', endAccess });
      expect(await club.hasAccess(child)).toBe(!endAccess);

      const { id } = await club.get(`members/${ben}`);
      expect(
        await club.post(`memberships/${term.membership}/transfer`, { member: ben }),
      ).toMatchObject({ id: term.membership, member: id });
      expect(await club.terms(ben)).toEqual([
        '2027-01-01 to 2027-12-31 renewed',
        '2028-01-01 to 2028-12-31 pending',
      ]);
      expect([await club.hasAccess(ada), await club.hasAccess(child, '2029-01-15')]).toEqual([
        false,
        true,
      ]);
      expect(
        (await club.list('messages?template=renew-now&state=scheduled')).map(({ to }) => to),
      ).toEqual([ben]);
    },
  );

  test('to someone who has one, and back without theirs', async () => {
    await club.buy(ben, 'annual', { paidAt: '2026-06-01' });
    const { membership } = await club.buy(ada);
    const before = [await club.terms(ada), await club.terms(ben)];
    const joined = await club.post(`memberships/${membership}/transfer`, { member: ben });
    expect(await club.days(ben)).toEqual(['2026-06-01 to 2027-05-31', '2027-01-01 to 2027-12-31']);
    await club.post(`memberships/${joined.id}/transfer`, { member: ada });
    expect([await club.terms(ada), await club.terms(ben)]).toEqual(before);
  });
});

test('an endpoint hears of voided terms, and of payments and leaving if it asks', async () => {
  await club.post('webhook-endpoints', {
    url: 'https://example.org/hook',
    events: ['term.*', 'payment.voided', 'member.left'],
  });
  await club.post(`payments/${(await club.pay(ada)).id}/void`);
  await club.post(`members/${ada}/leave`, { reason: 'removed' });
  expect((await club.list('webhook-deliveries')).map(({ type }) => type)).toEqual([
    'term.created',
    'payment.voided',
    'term.voided',
    'member.left',
  ]);
});
