import type { Config } from '../../domain/config/config.js';
import type { Change } from '../records/ledger.js';

/** Copies into tables what foreign keys need of the configuration. */
export async function projectConfig({ db, config: before }: Change, config: Config): Promise<void> {
  const plans = config.plans.map(({ code }) => code);
  await db.plan.createMany({ data: plans.map((code) => ({ code })), skipDuplicates: true });
  await db.plan.deleteMany({ where: { code: { notIn: plans } } });

  const chapters = config.chapters.map(({ code }) => code);
  await db.chapter.createMany({ data: chapters.map((code) => ({ code })), skipDuplicates: true });
  const gone = before.chapters.map(({ code }) => code).filter((code) => !chapters.includes(code));
  await db.membership.deleteMany({
    where: { chapterCode: { in: gone }, terms: { none: {} } },
  });
  await db.chapter.deleteMany({ where: { code: { notIn: chapters } } });
}
